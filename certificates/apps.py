from typing import Any

from django.apps import AppConfig
from django.db import connection
from django.db.models.signals import post_migrate, pre_migrate

from laboratory.storage import database, triggers


class CertificatesConfig(AppConfig):
    name = "certificates"

    def ready(self) -> None:
        pre_migrate.connect(_make_way_for_migrations, sender=self)
        post_migrate.connect(_guard_once_migrated, sender=self)


def _make_way_for_migrations(plan: list[Any], **_: Any) -> None:
    """SQLite alters a table by building it anew, which fails while a trigger names it."""
    if plan and connection.vendor == "sqlite":
        triggers.remove()


def _guard_once_migrated(**_: Any) -> None:
    from certificates.integrity.guards import guards

    if not database.is_behind():
        triggers.install(guards())
