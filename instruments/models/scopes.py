"""Who may see which rows. Every list, page, download, search and count starts from one of these."""

from typing import ClassVar, Self

from laboratory.models import User
from laboratory.models.base import Row, Searched


class StaffOnly(Searched[Row]):
    def visible_to(self, user: User) -> Self:
        return self.all() if user.is_staff else self.none()


class StaffAndOwner(Searched[Row]):
    owner_accounts: ClassVar[str] = "customer__accounts"

    def visible_to(self, user: User) -> Self:
        return (
            self.all() if user.is_staff else self.filter(**{f"{self.owner_accounts}__user": user})
        )
