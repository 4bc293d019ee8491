from typing import Any

from django.contrib.auth.backends import BaseBackend

from laboratory.models import User


class SignedIn(BaseBackend):
    """Finds a session's person. It checks no password, so there is no way past the lockout."""

    def get_user(self, user_id: Any) -> User | None:
        return User.objects.with_lab_rules().filter(pk=user_id, is_active=True).first()
