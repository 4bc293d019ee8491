from typing import Any

from django.apps import AppConfig
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.models.signals import post_migrate


class InstrumentsConfig(AppConfig):
    name = "instruments"

    def ready(self) -> None:
        post_migrate.connect(_seed_once_migrated, sender=self)


def _seed_once_migrated(**_: Any) -> None:
    from instruments.actions.methods import seed_library

    executor = MigrationExecutor(connection)
    if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        seed_library()
