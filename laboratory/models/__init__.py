from laboratory.models.audit import AuditEvent
from laboratory.models.authorisations import Authorisation
from laboratory.models.credentials import ApiToken, Invitation, SecondFactor
from laboratory.models.lab import Lab
from laboratory.models.mail import Mail
from laboratory.models.people import Role, User
from laboratory.models.tallies import Tally

__all__ = [
    "ApiToken",
    "AuditEvent",
    "Authorisation",
    "Invitation",
    "Lab",
    "Mail",
    "Role",
    "SecondFactor",
    "Tally",
    "User",
]
