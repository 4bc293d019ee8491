from laboratory.models.audit import AuditEvent
from laboratory.models.lab import Lab
from laboratory.models.people import ApiToken, Role, User

__all__ = ["ApiToken", "AuditEvent", "Lab", "Role", "User"]
