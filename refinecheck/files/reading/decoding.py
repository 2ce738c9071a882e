"""From bytes to text: by a byte-order mark, by `--encoding`, or by what the bytes can only be."""

import codecs
import re

from refinecheck.errors import InputError, Problem, refusal
from refinecheck.files.reading.raw import Log
from refinecheck.text import shortened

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
    # Czech, Polish and Turkish letters, as Windows-1252 shows them.
    r"|[ðýþÐÝÞ]|[ìùÌÙ³£][A-Za-z]|[a-z][¿¡]|[a-z]{3}³"
)
_WESTERN_LETTER = re.compile(f"[{_LATIN}]")
_WORD = re.compile(rf"[A-Za-z]*[{_LATIN}][A-Za-z{_LATIN}]*")
_ALPHABETS = ("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíóúñü", "áàâãçéêíóôõú", "àèéìòóù", "åäöæøé")
_COMMON_CHINESE = frozenset(
    "的一是不了在有中大为上个国以要时来用生到作地于出就分对成会可主发年动同工也能下过子产种面而方后多"
    "定行法所得经十三之进等部度家电力里如水化高自二理起小物现实加量都两体制机当使点从业本去把性好应开"
    "合还因由其然前外天四日那平形相全表间样与关各重新线内数正心反明看原利比或但质气第向道变条只结解意"
    "建月公无系很最立代已通并提直程展五果料象员位入常文总次品式活设及管特件长求老头基资边流路级少图山"
    "统接较将组计别手角期根运指九区强放西被干做先回则任取据处南给色光门即保北造百规热领七海口东导器压"
    "金增阶油术极交受联六共收证改清美再采转更单风切打白速花带安场身车真具万每目至达走积示声报完类八离"
    "华名确科张信马节米整空元今集温传土步群广石记需段研界拉林且观越织装算低持音书布复容儿际商非验连断"
    "深近矿千周素技备半办青省列响约支般感团往酸克除消构称太准精值号率维划选标写存毛快效查江型眼按格养"
    "易置派层片始专状厂京识适属圆包火住调满局照参红细引该铁价严首底液德随苏配女黄推显神艺含企密批营项"
    "防球英氧势落台木帮轮破师围注远字材排供河态封另施减树溶止案均固鱼波紧左章早朝续轻服试食充源判护司"
    "足差板田降黑负击范继兴余曲输修故城送笔船占右财春职汉画功跟杂飞检吸助升阳互初创抗投坏古径换未跑留"
    "钢端站简钱副尽射草冲承独令限环双请超微让控州良轴找否纪益依优顶础载倒房突坐粉略客冷胜绝析块剂测丝"
    "协念陈仍罗盐洋错夜移频靠混母短皮终聚汽村云既距卫停烈央察烧迅境若印洲刻括激孔甚室待核校散吧甲游久"
    "味旧模湖货损预阻毫普稳乙植息扩银挥酒守拿序纸医缺雨针啊急唱误训愿审附获茶鲜粮斤孩脱硫肥善龙演父渐"
    "塑壳盖蓝绿灰紫橙棕透瓶杯盒箱桶盆碗盘架座柄扣钮键圈垫套罩框夹帽塞芯筒胶螺栓齿灯屏镜玩椅桌插订库班"
    "吨腔穴尺寸款丙丁前侧背尾盒袋膜卡槽钩环嘴泵阀扇壶勺刷柜锁铜铝附零半废购销售仓厚薄宽硬软粗"
)
_GUESSES = ("cp1252", "gbk", "cp949", "big5", "cp932", "cp1250", "cp1251", "cp1254", "cp874")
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
    as_utf8 = sample.decode("utf-8", "replace")
    faults = as_utf8.count("\ufffd")
    if faults and len(_WESTERN_LETTER.findall(as_utf8)) > 2 * faults:
        return "utf-8"  # with a stray byte, whose line `decode` names
    western, chinese = _decoded(sample, "cp1252"), _decoded(sample, "gb18030")
    is_western = western is not None and _is_western(western)
    is_chinese = chinese is not None and _is_everyday_chinese(chinese)
    is_chinese = is_chinese and _is_surely_chinese(chinese or "", sample)
    if is_western and is_chinese and chinese and _INSIDE_A_WESTERN_WORD.search(chinese):
        is_chinese = False
    if is_western == is_chinese:
        message = (
            "is not UTF-8, and its encoding cannot be told: save it as UTF-8, or give --encoding "
            f"the one that spells this right: {_spellings(sample)}"
        )
        raise refusal(file, message)
    label, encoding = ("Windows-1252", "cp1252") if is_western else ("GBK", "gb18030")
    log.notice(Problem(f"read as {label}; if names look wrong, use --encoding", file))
    return encoding


def decode(data: bytes, encoding: str | None, file: str) -> str:
    encoding = marked_encoding(data) or encoding or "utf-8"
    try:
        return _unfenced(data.decode(encoding).lstrip("\ufeff"))
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        message = f"line {line} is not {encoding} text: save the file as UTF-8, or use --encoding"
        raise refusal(file, message) from None


def _unfenced(text: str) -> str:
    """Text pasted from a chat keeps its code fence. Its lines stay, so that rows keep numbers."""
    if text.startswith("```") and text.rstrip().endswith("\n```"):
        return text[text.index("\n") :].rstrip().removesuffix("```")
    return text


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _spellings(sample: bytes) -> str:
    """The longest of the first names that are not ASCII, in each encoding that can read them."""
    names = (name for name in re.split(rb'[,;\t"\r\n]', sample[:2_000]) if not name.isascii())
    name = max(names, key=len, default=b"")
    found: dict[str, str] = {}
    for encoding in _GUESSES:
        if _decoded(sample, encoding) and (text := _decoded(name, encoding)):
            found[encoding] = shortened(text, 20)
    return ", ".join(f"{encoding} '{text}'" for encoding, text in found.items()) or "none is known"


def _is_western(text: str) -> bool:
    """No word that could be Czech or Polish mixes the accents of two Western languages."""
    words = (w for w in set(_WORD.findall(text)) if _decoded(w.encode("cp1252"), "cp1250") != w)
    accents = ({c for c in word.lower() if not c.isascii()} - set("šž") for word in words)
    return not _NOT_WESTERN.search(text) and all(
        any(found <= set(alphabet) for alphabet in _ALPHABETS) for found in accents
    )


def _is_surely_chinese(text: str, data: bytes) -> bool:
    """Korean, Japanese, Thai and Cyrillic bytes are GB 2312 too, but of characters at random."""
    letters = {character for character in text if character.isalpha() and not character.isascii()}
    common = len(letters & _COMMON_CHINESE)
    korean = (c for c in _decoded(data, "euc_kr") or "?é" if c.isalpha() and not c.isascii())
    could_be_korean = all("가" <= character <= "힣" for character in korean)
    could_be_alphabetic = min(data.translate(None, _ASCII), default=0) >= 0xC0
    if could_be_korean or could_be_alphabetic or len(letters) < 3:
        return common == len(letters) > 0
    return common * 5 >= len(letters) * 3 or (len(letters) > 200 and common * 5 >= len(letters) * 2)


def _is_everyday_chinese(text: str) -> bool:
    """Nearly any bytes are GBK, but real text keeps mostly to its older core, GB 2312."""
    wide = [character for character in text if not character.isascii()]
    everyday = len("".join(wide).encode("gb2312", "ignore")) // 2
    return everyday * 4 >= len(wide) * 3
