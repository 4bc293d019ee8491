from laboratory.refusals import Refusal


class UnusableKey(Refusal):
    """The lab cannot sign until an administrator has seen to its key."""


class BadSignature(Refusal):
    """A file is not a certificate of this lab, whole and unchanged."""


class NoTimeStamp(Refusal):
    """The lab asks for a time stamp, and its time-stamp server gave none."""
