"""What every certificate states, on paper and in its DCC."""

from certificates.snapshot import Extent
from instruments.methods.tables import Text

ALWAYS = (
    Text(
        zh="本证书的校准结果仅对本次所校准的对象有效。",
        en="The results relate only to the item calibrated.",
    ),
    Text(
        zh="未经本实验室书面批准，不得部分复制本证书。",
        en="This certificate may not be reproduced in part without the laboratory’s written "
        "approval.",
    ),
    Text(
        zh="本证书须内容完整并加盖校准专用章方为有效。",
        en="This certificate is valid only when complete and bearing the laboratory’s "
        "calibration seal.",
    ),
)
OUTSIDE_SCOPE = {
    "some": Text(
        zh="本证书中标 † 的结果不在本实验室的认可范围内。",
        en="The results marked † in this certificate are outside the laboratory’s accredited "
        "scope.",
    ),
    "all": Text(
        zh="本证书的校准结果均不在本实验室的认可范围内。",
        en="All results in this certificate are outside the laboratory’s accredited scope.",
    ),
}


def standing_statements(outside_scope: Extent) -> tuple[Text, ...]:
    return ALWAYS if outside_scope == "none" else (*ALWAYS, OUTSIDE_SCOPE[outside_scope])
