"""From bytes to text: by a byte-order mark, by `--encoding`, or by what the bytes can only be."""

import codecs
import re

from refinecheck.errors import InputError, Problem, refusal
from refinecheck.files.reading.raw import Log

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 1_000_000
_ASCII = bytes(range(0x80))
_MAYBE_HALF_A_CHARACTER = bytes(range(0x30, 0x100))
_LATIN = "À-ÖØ-öø-ÿŠšŒœŽžŸ"
_PUNCTUATION = "€£¥°µ²³½¼¾×±§©®™ºª«»‘’‚“”„–—…•·´¿¡\xa0"
# Western text has accents in ones and twos, beside plain letters, and seldom two signs in a row.
_NOT_WESTERN = re.compile(
    rf"[^\x00-\x7f{_LATIN}{_PUNCTUATION}]"
    rf"|[{_LATIN}]{{4}}"
    rf"|(?<![A-Za-z{_LATIN}])[{_LATIN}]{{2,3}}(?![A-Za-z{_LATIN}])"
    rf"|[£¥°µ²³½¼¾×±§©®ºª·´¿¡][^\x00-\x7f\xa0Ø]"
    rf"|[{_LATIN}][£¥µ½¼¾±§©ºª·¿¡]"
    r"|[à-ÿ][À-Þ]|[A-Z0-9][À-Þ][ß-ÿ]"
)
_NO_DISGUISE = re.compile(r"[^\x00-\x7f\u0100-\u07ff]")
_INSIDE_A_WESTERN_WORD = re.compile(
    r"[A-Za-z][^\x00-\x7f][a-z]|[a-z]{2}[^\x00-\x7f](?![^\x00-\x7f])"
)


def check_encoding(name: str) -> None:
    try:
        b"0000".decode(name, "replace")
    except (LookupError, ValueError):
        message = "is no text encoding: try utf-8, cp1252, gbk or shift_jis"
        raise InputError([Problem(message, "--encoding", value=name)]) from None


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark names, or that UTF-16's zero bytes betray."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) * 4 > len(data[:400]) and min(even, odd) * 4 < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def is_unicode(data: bytes) -> bool:
    return marked_encoding(data) is not None or _decoded(data, "utf-8") is not None


def is_gbk_in_disguise(data: bytes) -> bool:
    """Some GBK is valid UTF-8 too, of rarer letters: the sign for a mold reads as ģ."""
    text, chinese = _decoded(data, "utf-8"), _decoded(data, "gb18030")
    if text is None or chinese is None or marked_encoding(data):
        return False
    return not _NO_DISGUISE.search(text) and _is_everyday_chinese(chinese)


def legacy_encoding(data: bytes, file: str, log: Log) -> str:
    """Windows-1252 or GBK, where the text makes sense in exactly one of them."""
    start = len(data) - len(data.lstrip(_ASCII))
    sample = data[max(0, start - 2) : start + _SAMPLE_BYTES]
    if start + _SAMPLE_BYTES < len(data):
        sample = sample.rstrip(_MAYBE_HALF_A_CHARACTER)
    western, chinese = _decoded(sample, "cp1252"), _decoded(sample, "gb18030")
    is_western = western is not None and not _NOT_WESTERN.search(western)
    is_chinese = chinese is not None and _is_everyday_chinese(chinese)
    if is_western and is_chinese and chinese and _INSIDE_A_WESTERN_WORD.search(chinese):
        is_chinese = False
    if is_western == is_chinese:
        message = (
            "is not UTF-8, and its encoding cannot be told: save it as UTF-8, or name the "
            "encoding, as in --encoding cp1252 or --encoding gbk"
        )
        raise refusal(file, message)
    label, encoding = ("Windows-1252", "cp1252") if is_western else ("GBK", "gb18030")
    log.notice(Problem(f"read as {label}; if names look wrong, use --encoding", file))
    return encoding


def decode(data: bytes, encoding: str | None, file: str) -> str:
    encoding = marked_encoding(data) or encoding or "utf-8"
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        message = f"line {line} is not {encoding} text: save the file as UTF-8, or use --encoding"
        raise refusal(file, message) from None


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _is_everyday_chinese(text: str) -> bool:
    """Nearly any bytes are GBK, but real text keeps mostly to its older core, GB 2312."""
    wide = [character for character in text if not character.isascii()]
    everyday = len("".join(wide).encode("gb2312", "ignore")) // 2
    return everyday * 4 >= len(wide) * 3
