from laboratory.models.audit import AuditEvent
from laboratory.models.lab import Lab
from laboratory.models.people import ApiToken, Role, User
from laboratory.models.tallies import Tally

__all__ = ["ApiToken", "AuditEvent", "Lab", "Role", "Tally", "User"]
