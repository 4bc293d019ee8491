"""Approving a record, and what can become of its certificate."""

from certificates.actions.approval import (
    approve,
    approve_several,
    check_may_approve,
    check_may_void,
    retry_issue,
    void,
)
from certificates.actions.keys import load_signing_key, rotate_signing_key
from certificates.actions.withdrawal import (
    check_may_give_up,
    check_may_replace,
    check_may_revoke,
    give_up_replacement,
    replace,
    revoke,
)

__all__ = [
    "approve",
    "approve_several",
    "check_may_approve",
    "check_may_give_up",
    "check_may_replace",
    "check_may_revoke",
    "check_may_void",
    "give_up_replacement",
    "load_signing_key",
    "replace",
    "retry_issue",
    "revoke",
    "rotate_signing_key",
    "void",
]
