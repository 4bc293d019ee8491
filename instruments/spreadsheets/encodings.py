"""Bytes to text: UTF-8, UTF-16, GB18030 or cp1252.

Statistical detectors need a paragraph, and a logger's file may hold one character beyond ASCII.
In cp1252 `°C` is two bytes that are also the rare character 癈, so the choice rests on whether
GB18030 gives words in everyday characters, or rare ones that stand alone among Latin letters.
"""

import codecs
import re
from itertools import islice

from instruments.spreadsheets.sheets import TableError
from uncertainty.errors import gettext_noop

_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    "\ufeff".encode("gb18030"): "gb18030",
}
_BEYOND_ASCII = re.compile(r"([A-Za-z]?)([^\x00-\x7f]+)(?=([A-Za-z]?))")
_MOST_VOTERS = 10_000
_LOST = "\ufffd"
_UNREAD = {"cp932": "Shift-JIS", "cp949": "EUC-KR", "cp950": "Big5"}
_SCALES = ("℃", "℉", "°C", "°F")


def decode(content: bytes) -> str:
    encoding = _encoding_of(content)
    try:
        return content.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        template = gettext_noop(
            "Line %(line)s is not %(encoding)s text, as the rest is. Save the file as UTF-8."
        )
        line = content[: error.start].decode(encoding).count("\n") + 1
        raise TableError("encoding", template, line=line, encoding=encoding.upper()) from None


def _encoding_of(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    start = content[:4096].rstrip(b"\x00")
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    if 0 in start:
        return "latin-1"  # not text at all, which the caller says

    as_utf8 = content.decode("utf-8", "replace")
    lost = as_utf8.count(_LOST) - content.count(_LOST.encode())
    beyond_ascii = len(as_utf8) - len(as_utf8.encode("ascii", "ignore"))
    if lost <= beyond_ascii / 5:  # with a few bytes lost it is damaged UTF-8, and nothing else
        return "utf-8"
    encoding = "gb18030" if _is_chinese(content.decode("gb18030", "replace")) else "cp1252"
    _refuse_lost_scale(content, encoding)
    return encoding


def _refuse_lost_scale(content: bytes, encoding: str) -> None:
    """In another East Asian encoding the digits would be read, and the ℉ above them lost."""

    def has_scale(encoding: str) -> bool:
        text = content[:100_000].decode(encoding, "replace")
        return any(scale in text for scale in _SCALES)

    for other, name in _UNREAD.items():
        is_whole = _LOST not in content[:100_000].decode(other, "replace")[:-1]
        if is_whole and has_scale(other) and not has_scale(encoding):
            template = gettext_noop(
                "The file seems to be %(encoding)s text, which is not read. Save it as UTF-8."
            )
            raise TableError("encoding", template, encoding=name)


def _is_chinese(text: str) -> bool:
    votes = 0
    for match in islice(_BEYOND_ASCII.finditer(text), _MOST_VOTERS):
        before, run, after = match.groups()
        everyday = len(run.encode("gb2312", "ignore")) // 2
        inside_a_word = len(run) == 1 and before and (after or before.islower()) and run.isalpha()
        votes += everyday if everyday and not inside_a_word else -1
    return votes > 0
