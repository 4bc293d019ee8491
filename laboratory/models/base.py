"""What the models of every app are built from."""

import json
import unicodedata
from typing import Any, ClassVar, Self, TypeVar

from django.db import models


class JSONText(models.JSONField[Any, Any]):
    """JSON kept as the text it was written as, since `jsonb` rewrites numbers and key order."""

    def get_internal_type(self) -> str:
        return "TextField"

    def get_db_prep_value(self, value: Any, connection: Any, prepared: bool = False) -> str:
        return json.dumps(value, ensure_ascii=False, separators=(",", ":"), allow_nan=False)


def folded(text: str) -> str:
    """Text as a search compares it: whatever its case and its characters' width."""
    return unicodedata.normalize("NFKC", text).casefold()


class Searchable(models.Model):
    searched_by: ClassVar[tuple[str, ...]]

    search_text = models.TextField(editable=False, blank=True)

    class Meta:
        abstract = True

    def save(self, **options: Any) -> None:
        self.search_text = self._search_text()
        super().save(**options)
        if self.search_text != self._search_text():  # a number made from the new row's id
            self.save()

    def _search_text(self) -> str:
        return folded("\n".join(str(getattr(self, name)) for name in self.searched_by))


Row = TypeVar("Row", bound=models.Model)


class Searched(models.QuerySet[Row]):
    """Rows that are found by any part of their own text, or of the rows named here."""

    also_searched: ClassVar[tuple[str, ...]] = ()

    def matching(self, query: str) -> Self:
        found = self
        for word in folded(query).split()[:10]:
            anywhere = models.Q(search_text__contains=word)
            for related in self.also_searched:
                anywhere |= models.Q(**{f"{related}__search_text__contains": word})
            found = found.filter(anywhere)
        return found


def locked(row: Row) -> Row:
    """The row as it is now, which no other transaction can change until this one ends."""
    return row.__class__._default_manager.select_for_update(no_key=True).get(pk=row.pk)
