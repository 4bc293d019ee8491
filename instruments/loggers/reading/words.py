"""What loggers call their columns, and how they spell units."""

import re

from uncertainty.errors import ReadingError
from uncertainty.readings import KEYBOARD
from uncertainty.units import unit


def _words(latin: str, chinese: str = "(?!)") -> re.Pattern[str]:
    """Whole words in the Latin script, and any part of a Chinese one."""
    return re.compile(rf"(?<![a-z])(?:{latin})(?![a-z])|{chinese}", re.I)


TIME = _words(
    "(?:date)?times?(?:stamp)?|date|elapsed|duration|x_value|(?:uhr)?zeit|datum|heure|temps|fecha|"
    "hora|tiempo|tempo|epoch|sec(?:ond)?s?|minutes|hours|zeitstempel",
    "时间|時間|日期|时刻|時刻|时长|日時|日付",
)
COUNTER = _words(
    r"^#$|^n$|n[or°]|num(?:ber)?|index|id|scans?|sweep|rec(?:ord)?|samples?|seq|row|line|count",
    "序号|序號|编号|編號|番号|次数|组数|组号|记录号|行号|序列",
)
ALARM = _words(
    "alarms?(?:out|pulse)?|alm|alerts?|limits?|status(?:byte|word|bits?|code)?|flags?|events?",
    "报警|告警|警报|警報|上限|下限|状态|事件",
)
REMARK = _words(
    "comments?|notes?|remarks?|serial|s/?n|state|marks?|markers?|address|interval|logic|trigger|"
    "digits",
    "备注|说明|地址|型号|设备号|机号|间隔|标记",
)
SUMMARY = _words(
    r"(?<![(\[/])(?:max|min)(?:imum|imal)?|mean|average|avg|median|std|st?dev|sum|total|mkt|rms",
    "最大|最小|最高|最低|平均|均值|合计|总计|偏差|标准差|极差|波动|均匀|修正",
)
CHANNEL = _words("ch|chan(?:nel)?|kanal|sensor|probe", "通道|测点|测量点|传感器|探头")
NAMES_THE_CHANNEL = re.compile(rf"(?:{CHANNEL.pattern})[ _.]*(?:no\.?|id|name|编?号|名称)?", re.I)
UNITS = _words("units?|einheit|^ts$", "单位|單位|単位")
HUMIDITY = _words("rh|hum(?:i|id|idity)?", "湿度|濕度")
PROCESSING = _words("avg|min|max|smp|tot|std|tmx|tmn|wvc")
MILLISECONDS = _words("m(?:illi)?s(?:ec(?:ond)?s?)?|millitm", "毫秒")
PARTS = _words(
    "year|month|day|hour|minute|[muµμ]?s|millitm|(?:[muµμ]|milli|micro)?sec(?:ond)?s?",
    "[年月日时分秒]|[毫微]秒",
)

SECONDS_IN = (
    (_words("(?-i:[uµμ]s)|(?:[uµμ]|micro)sec(?:ond)?s?", "微秒"), 0.000001),
    (MILLISECONDS, 0.001),
    (_words("s|sec(?:ond)?s?|x_value", "秒"), 1),
    (_words("min(?:ute)?s?", "分"), 60),
    (_words("h|hrs?|hours?", "小时"), 3600),
    (_words("d|days?", "天"), 86400),
)

_DEGREE = r"(?:[°º˚\ufffd?^'*]|deg(?:rees?)?[ ._]?|grad ?|(?<![a-z])o)\s?"
# 癈 and 癋 are what a Chinese Excel makes of a Western file's °C and °F.
_SCALES = {
    "℃": re.compile(rf"(?:℃|癈|{_DEGREE}C(?![a-z])|celsius|摄氏度?)(?!/[a-z])", re.I),
    "°F": re.compile(rf"(?:℉|癋|(?!of){_DEGREE}F(?![a-z])|(?-i:\boF\b)|fahrenheit|华氏度?)", re.I),
}
_LETTERS = {"C": "℃", "F": "°F", "度": "℃"}
_PERCENT = re.compile(r"%\s?r\.?[hf]\b\.?|(?<![a-z])rh\s?%|(?<=:)rh$|%(?![a-z])", re.I)
_OTHERS = re.compile(
    r"volts?|amps?|[mμuk]?[va](?:dc|ac)|[km]?ohms?|lu?x|rpm|db[am]?|ppb|w/m.*", re.I
)
_BRACKETED = re.compile(r"\(([^()]*)\)|\[([^\[\]]*)\]|【([^【】]*)】")
_AFTER_A_SIGN = re.compile(r"(?:/|,\s|\sin\s|(?<!S/N):)\s*([^\s(\[,]+)")
_LETTER_AT_END = re.compile(r"(?i:temp|温度).*[ _]([CFcf])$")


def is_relative_humidity(symbol: str) -> bool:
    return bool(_PERCENT.fullmatch(symbol)) or symbol.lower() == "rh"


def same_unit(one: str, other: str) -> bool:
    return one == other or (is_relative_humidity(one) and is_relative_humidity(other))


def as_unit(text: str) -> str:
    """The unit that this text is, or none. Only the temperature scales are spelled anew."""
    text = text.translate(KEYBOARD).strip("()[] ")
    for symbol, spellings in _SCALES.items():
        if spellings.fullmatch(text):
            return symbol
    if text in _LETTERS or _PERCENT.fullmatch(text) or _OTHERS.fullmatch(text):
        return _LETTERS.get(text, text)
    try:
        return text if text != "1" and unit(text).listed else ""
    except ReadingError:
        return ""


def unit_in(heading: str) -> str:
    """Brackets also hold what is no unit, as in AirT(42) and CH1 (top)."""
    heading = heading.translate(KEYBOARD)
    found = [(m.end(), symbol) for symbol, each in _SCALES.items() for m in each.finditer(heading)]
    if found:
        return max(found)[1]
    bracketed = _BRACKETED.findall(heading)[::-1]
    for text in (*map("".join, bracketed), *_AFTER_A_SIGN.findall(heading)):
        if symbol := as_unit(text):
            return symbol
    if percent := _PERCENT.search(heading):
        return percent[0]
    if letter := _LETTER_AT_END.search(heading):
        return _LETTERS[letter[1].upper()]
    unlisted = (square or ("/" in round_ and round_) for round_, square, _ in bracketed)
    return next((text for text in unlisted if text and re.fullmatch(r"[a-zA-Zμµ°]\S*", text)), "")
