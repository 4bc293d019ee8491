"""Approving a record, and what can become of its certificate."""

from certificates.actions.approval import (
    approve,
    approve_several,
    check_may_approve,
    check_may_void,
    retry_issue,
    void,
)
from certificates.actions.keys import load_signing_key

__all__ = [
    "approve",
    "approve_several",
    "check_may_approve",
    "check_may_void",
    "load_signing_key",
    "retry_issue",
    "void",
]
