"""What people call a register's columns.

A pattern matches a whole heading as `plain` leaves it. Of several patterns the first is the
surest, so that 编号 is the serial number only where no other column is.
"""

import re
from collections.abc import Iterator

from laboratory.models.base import folded

_SIMPLIFIED = str.maketrans(
    "託單稱號規廠編製證書準檢儀設備產戶聯絡電話郵範圍測標機構結週計級別確與",
    "托单称号规厂编制证书准检仪设备产户联络电话邮范围测标机构结周计级别确与",
)
_BRACKETED = re.compile(r"[(\[【]([^)\]】]*)[)\]】]")

_THING = (
    "(被校|被检|被测|送检|送校|计量|测量|检测|试验|主要)?(器具|仪器|设备|仪器设备|量具|仪表|样品)"
)
_STANDARD = "(主要|计量|测量|参考)?(主?标准器具?|标准(设备|仪器|装置|物质)?)"
_ITEM = "(device|instrument|equipment|gau?ge|item|asset|tool|product|standard)"
_CLIENT = "(委托|送检|送校|受检|客户|顾客)(单位|方|公司)?"
_LAST = "(上次|上一次|最近|最近一次|最新|最后|末次|本次)?"
_CALIBRATION = "((校准|检定|校验|溯源|检测|计量|校检|检校|校正|外校)或?){1,2}"
_CAL = "cal(ibration)?"
_OF_CUSTOMER = "(customer|client|company)?s?"

ID = ("labcal(id|编号)",)
ARCHIVED_ON = ("归档日期|archivedon",)

CUSTOMER = (
    f"{_CLIENT}(名称?|全称)?|(customer|client)s?(name)?",
    "(单位|公司|企业)(名称|全称)|(company|organi[sz]ation)(name)?",
    "(使用|所属|申请)(单位|公司|客户)(名称)?|owner|account(name)?",
)
CUSTOMER_NAME = (*CUSTOMER, "名称|中文名称?|名称中文|单位|公司|name")
NAME_EN = (f"({_CLIENT}|单位|公司)?(英文名称?|名称英文)|englishname|name(in)?english|nameen",)
ADDRESS = (
    f"({_CLIENT}|单位|公司|联系|通讯|通信|详细)?地址|{_OF_CUSTOMER}(postal|mailing|street)?address",
)
CONTACT = (
    f"({_CLIENT})?(联系|联络)人(姓名)?|{_OF_CUSTOMER}contact(person|name)?",
    "送检人|经办人|attn",
)
PHONE = (
    f"({_CLIENT}|联系人?)?电话(号码)?|{_OF_CUSTOMER}(contact)?(tel|(tele)?phone)(no)?",
    "(联系人?)?(手机号?码?|移动电话)|(mobile|cell)(phone)?(no)?",
    "联系方式",
)
EMAIL = (f"(电子|联系人?)?(邮箱|邮件)(地址)?|{_OF_CUSTOMER}(contact)?e?mail(address)?",)
DECISION_RULE = ("(符合性)?判定规则|decisionrule",)

DEVICE_NAME = (
    f"{_THING}名称?|{_ITEM}name|nameof{_ITEM}",
    f"名称|品名|资产名称|产品名称|name|{_ITEM}description",
    f"{_THING}|device|instrument|equipment|description|designation",
    "item|gau?getype",
)
MODEL = (
    f"({_THING})?(型号[及与和]?规格|规格[及与和]?型号|型号)|{_ITEM}?model(no|type|name)?|typemodel",
    "(规格型号|型号规格)测量范围|规格|type(no)?|spec(ification)?s?",
)
_SERIAL = f"({_THING})?(出厂(编号|编码|号|序列?号)|序列号|机身编?号|制造编?号|产品编号)"
_SERIAL += f"|({_ITEM}|mfr|manufacturers?)?(serial(no)?|sn(no|号|码)?|serno)"
SERIAL = (_SERIAL, "(计量|被校|被检)?(器具|仪器|仪表|量具)编号", "编号")
MANUFACTURER = (
    "(制造|生产|出厂)(单位|厂家?|厂商|商|企业|厂名)(名称)?|厂家|厂商|manufacturer(name)?"
    "|manufacturedby|mfr|mfg|maker?",
    "品牌|厂牌|(manufacturer)?brand",
)
_OWN_NUMBER = f"({_THING})?(管理|内部|统一|本厂|厂内|自|计量|唯一性?)(编号|编码|号)"
_OWN_NUMBER += "|(asset|control|inventory|tag|internal|management)(no|id|tag|code)"
ASSET_NUMBER = (
    _OWN_NUMBER,
    f"设备(编号|编码|号)|{_ITEM}(id|code)|(device|instrument|equipment|gau?ge)no",
    "(固定)?资产(编号|编码|号)",
    "(器具|仪器|仪器设备|仪表|量具)(编号|编码)|编号|id(no)?",
)

ISSUER = (
    f"{_LAST}({_CALIBRATION}|签发|发证|出证)(单位|机构|实验室)(名称)?|issuer|issuedby|calibratedby"
    f"|{_CAL}(lab|laboratory|provider|vendor|body)|traceableto",
)
CERTIFICATE = (
    f"{_LAST}({_CALIBRATION})?(证书|报告){{1,2}}(编号|号码?)|(last)?({_CAL})?(cert(ificate)?|report)no",
    f"{_LAST}({_CALIBRATION})?证书|(last|traceability)?cert(ificate)?",
)
CALIBRATED_ON = (
    f"{_LAST}{_CALIBRATION}(日期?|时间)|(last)?{_CAL}date|date(of)?(last)?{_CAL}"
    "|(last)?calibratedon|(date|last)calibrated",
    f"(上次|最近){_CALIBRATION}|last{_CAL}|calibrated",
)
DUE_ON = (
    f"({_CALIBRATION})?(证书)?(有效期[至到止]|有效(截止)?日期|有效期截止日期?|(到期|失效|截止)(日期?|时间))"
    f"|(next)?({_CAL})?due(on|date)?|datedue|valid(until|to|till|thru|through)|expir(y|ation|es)(date|on)?",
    f"(建议)?(下次|下一次)({_CALIBRATION}|送检|送校)(日期?|时间)?|(建议)?(复校|复检|再校|应检|应校)(日期|时间)"
    f"|next{_CAL}(date)?|re{_CAL}date",
    f"({_CALIBRATION})?(证书)?有效期限?|到期|validity",
    f"计划({_CALIBRATION}|送检|送校)(日期|时间)|(planned|scheduled){_CAL}date",
)
INTERVAL = (
    f"(({_CALIBRATION}|复校)?(周期|(时间)?间隔)或?){{1,2}}|({_CAL})?(interval|cycle|freq(uency)?)",
)

STANDARD_NAME = (f"{_STANDARD}名称", *DEVICE_NAME, f"{_STANDARD}|(reference)?standard")
STANDARD_NUMBER = (
    f"{_STANDARD}编号|standardno|{_OWN_NUMBER}",
    *ASSET_NUMBER[1:-1],
    f"{ASSET_NUMBER[-1]}|no",
)
STANDARD_SERIAL = (_SERIAL,)
OWNER = ("所属(委托单位|客户)|belongstoacustomer",)
RANGE = ("(测量|量程|标称)范围|量程|范围|(measuring|measurement)?range",)
RANGE_FROM = ("(测量范围|测量|量程|范围)?下限|range(from|min)|lowerlimit",)
RANGE_TO = ("(测量范围|测量|量程|范围)?上限|range(to|max)|upperlimit",)
RESOLUTION = ("分辨[力率]|分度值|resolution",)
CHANNELS = ("通道数量?|(noof)?channels",)
ACCURACY = (
    "((准确度|精度)(等级)?或?|(扩展|测量)?不确定度或?|(最大)?(允许误差|允差)或?){1,3}"
    "|(accuracy(class)?|(expanded)?uncertainty|mpe|maximumpermissibleerror|or){1,5}",
)
TABLES = ("证书数据|certificatedata",)


def plain(text: str) -> str:
    """Without case, width, spaces, asterisks and punctuation."""
    text = re.sub(r"number|\b(num|nr)\b|#|№", "no", folded(text).translate(_SIMPLIFIED))
    return re.sub(r"[\W_]+", "", text)


def readings_of(heading: str) -> Iterator[set[str]]:
    """The heading as a whole, then without its brackets, then in each of its two languages."""
    yield {plain(heading)}
    bare = _BRACKETED.sub("", folded(heading))
    yield {plain(bare)}
    yield {plain(re.sub("[ -~]", "", bare)), plain(re.sub("[^ -~]", "", bare))} - {""}


def unit_in(heading: str) -> str:
    """Such as the 月 of 校准周期（月）, or the mm of 测量范围/mm."""
    found = re.search(r"[(（\[]([^)）\]]{1,10})[)）\]]\W*$|/\s*([^\s/]{1,6})$", heading)
    return (found[1] or found[2]).strip() if found else ""
