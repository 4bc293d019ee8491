"""An RFC 3161 time stamp on the signature."""

from typing import Any

from django.utils.translation import gettext as _
from pyhanko.sign.timestamps import HTTPTimeStamper

from certificates.signing.refusals import NoTimeStamp


class TimeStampServer(HTTPTimeStamper):
    """A lab that asks for a stamp gets no certificate without one: the worker tries again."""

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> Any:
        try:
            return await super().async_timestamp(message_digest, md_algorithm)
        except Exception as error:  # from the network, or from parsing whatever came back
            message = _(
                "The time-stamp server gave no time stamp. Check that it can be reached at "
                "LABCAL_TIMESTAMP_URL."
            )
            raise NoTimeStamp(message, code="no_time_stamp") from error
