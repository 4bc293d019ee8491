from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_migrate

from laboratory.storage import database


class InstrumentsConfig(AppConfig):
    name = "instruments"

    def ready(self) -> None:
        post_migrate.connect(_seed_once_migrated, sender=self)


def _seed_once_migrated(**_: Any) -> None:
    from instruments.actions.methods import seed_library

    if not database.is_behind():
        seed_library()
