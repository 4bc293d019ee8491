from typing import Any

from django.apps import AppConfig, apps
from django.db import connection
from django.db.models.signals import post_migrate

from laboratory.storage import search_index


class LaboratoryConfig(AppConfig):
    name = "laboratory"

    def ready(self) -> None:
        post_migrate.connect(_index_for_search, sender=self)


def _index_for_search(**_: Any) -> None:
    from laboratory.models.base import Searchable

    tables = connection.introspection.table_names()
    searchable = (model for model in apps.get_models() if issubclass(model, Searchable))
    search_index.install(model for model in searchable if model._meta.db_table in tables)
