"""What the models of every app are built from."""

import json
import unicodedata
from functools import cache, partial, reduce
from operator import or_
from typing import Any, ClassVar, Self, TypeVar, cast

from django.db import models

from laboratory.storage import search_index

FEW = 200  # rows with a word, which a search then names by their ids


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


class Words:
    """What someone searches for. Several lists can share it, and look each word up only once."""

    def __init__(self, query: str) -> None:
        self.each = folded(query).split()[:10]
        self.ids_with = cache(partial(search_index.ids_with, most=FEW + 1))


class Searched(models.QuerySet[Row]):
    """Rows that are found by any part of their own text, or of the rows named here."""

    also_searched: ClassVar[tuple[str, ...]] = ()

    def matching(self, query: str | Words) -> Self:
        words, found = Words(query) if isinstance(query, str) else query, self
        for word in words.each:
            if not found.query.is_empty():
                found = found._having(word, words)
        return found

    def _having(self, word: str, words: Words) -> Self:
        """An OR across joins reads every row, so ask first which tables have the word at all."""
        places, is_common = [], False
        for path in ("pk", *self.also_searched):
            ids = words.ids_with(self._model_at(path), word)
            if len(ids) > FEW:
                text = "search_text" if path == "pk" else f"{path}__search_text"
                places.append(models.Q(**{f"{text}__contains": word}))
                is_common = True
            elif ids:
                places.append(models.Q(**{f"{path}__in": ids}))
        if not places:
            return self.none()
        if len(places) > 1 and not is_common:
            rows = self.model._default_manager.order_by().values_list("pk", flat=True)
            first, *others = (rows.filter(place) for place in places)
            if len(ids := list(first.union(*others, all=True)[: 5 * FEW])) < 5 * FEW:
                return self.filter(pk__in=ids)
        return self.filter(reduce(or_, places))  # a common word fills a page after a few rows

    def _model_at(self, path: str) -> type[models.Model]:
        model: Any = self.model
        for name in [] if path == "pk" else path.split("__"):
            model = model._meta.get_field(name).related_model
        return cast(type[models.Model], model)


def sorted_by(*columns: str) -> list[models.Index]:
    """For a long list that sorts by these columns, either way."""
    return [models.Index(fields=[column, "id"]) for column in columns]


def locked(row: Row) -> Row:
    """The row as it is now, which no other transaction can change until this one ends."""
    return row.__class__._default_manager.select_for_update(no_key=True).get(pk=row.pk)
