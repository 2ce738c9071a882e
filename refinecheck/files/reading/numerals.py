"""Numbers as spreadsheets spell them. Whether 1,200 is over a thousand, a column must settle."""

import re
from collections.abc import Callable, Iterable

from refinecheck.limits import MAX_NUMBER_CHARACTERS
from refinecheck.model.numbers import Number, exact

_PLAIN = str.maketrans(
    "０１２３４５６７８９．−\xa0\u202f\u2009’", "0123456789.-   '", "\u200b\ufeff"
)
_CURRENCY = "$€£¥￥ "
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)


def _spelling(point: str, groupers: str) -> re.Pattern[str]:
    thousands = rf"[1-9]\d{{0,2}}(?P<by>[{groupers}])(?:\d{{3}}(?P=by))*\d{{3}}"
    lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if point == "." else ""
    whole = rf"(?P<sign>[+-]?)(?P<whole>\d*|{thousands}{lakhs})"
    return re.compile(rf"{whole}(?P<part>[{point}]\d*)?(?P<power>[eE][+-]?\d+)?", re.ASCII)


_SPELLINGS = {".": _spelling(".", ", '"), ",": _spelling(",", ". '")}


class NumeralReader:
    """Reads the numbers that one column holds as text."""

    def __init__(
        self, column: Iterable[object], *, comma_separated: bool, remark: Callable[[str], None]
    ) -> None:
        texts = (_plain(cell) for cell in column if isinstance(cell, str) and not cell.isdigit())
        readings = (_readings(text) for text in texts if "." in text or "," in text)
        self._points = {point for found in readings if len(found) == 1 for point in found}
        self._comma_separated = comma_separated
        self._remark = remark

    def read(self, cell: str) -> Number:
        text = _plain(cell)
        readings = _readings(text)
        if doubt := _EITHER_WAY.fullmatch(text):
            return exact(readings[self._decimal_point(text, doubt[1])])
        return exact(next(iter(readings.values()), text))

    def _decimal_point(self, text: str, mark: str) -> str:
        if len(self._points) == 1:
            return next(iter(self._points))
        # Programs write 1.125 between commas. They do not write 1.200, but people do, for 1200.
        if self._comma_separated and mark == "." and not self._points and text[-1] != "0":
            self._remark("a point is read as a decimal point, as the file is comma-separated")
            return "."
        whole, decimal = text.replace(mark, ""), text.rstrip("0").rstrip(mark)
        decimal += "0" if decimal == text else ""
        raise ValueError(
            f"is ambiguous, and nothing in the column settles it: write {whole} or {decimal}"
        )


def _plain(text: str) -> str:
    return text.translate(_PLAIN).strip().strip(_CURRENCY)


def _readings(text: str) -> dict[str, str]:
    """The number in plain spelling, for each decimal point under which it is well formed."""
    if len(text) > MAX_NUMBER_CHARACTERS:
        return {}
    readings = {}
    for point, spelling in _SPELLINGS.items():
        if match := spelling.fullmatch(text):
            whole = re.sub(r"\D", "", match["whole"])
            part = (match["part"] or "").replace(",", ".")
            readings[point] = f"{match['sign']}{whole}{part}{match['power'] or ''}"
    return readings
