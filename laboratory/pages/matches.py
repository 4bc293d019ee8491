"""Why a search found a row."""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import groupby
from typing import Any

import django_tables2 as tables
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext_lazy as _

from laboratory.models.base import folded


class Matched(tables.Column):
    """Each searched text of the row, or of the rows `related` to it, that has one of the words."""

    def __init__(self, query: str, related: Sequence[str]) -> None:
        super().__init__(_("Found in"), empty_values=())  # type: ignore[no-untyped-call]
        self.words, self.related = folded(query).split(), related

    def render(self, record: Any) -> str:
        rows = [record, *(reduce(getattr, path.split("__"), record) for path in self.related)]
        found = (each for row in rows for each in self._found_in(row))
        return format_html_join("", '<div><small class="muted">{}</small> {}</div>', found)

    def _found_in(self, row: Any) -> Iterator[tuple[object, str]]:
        labels = {
            field.name: field.verbose_name for field in row._meta.fields if field.name != "name"
        }
        for name in row.searched_by:
            text = str(getattr(row, name))
            if any(word in folded(text) for word in self.words):
                yield labels.get(name, row._meta.verbose_name), marked(text, self.words)


def marked(text: str, words: Sequence[str]) -> str:
    # Folding may turn one character into several, so each remembers where it came from.
    origins = [index for index, character in enumerate(text) for _ in folded(character)]
    plain, hits = "".join(map(folded, text)), set[int]()
    for word in words:
        if (at := plain.find(word)) >= 0:
            hits.update(origins[at : at + len(word)])
    runs = groupby(enumerate(text), lambda each: each[0] in hits)
    parts = (
        [format_html("<mark>{}</mark>" if is_hit else "{}", "".join(c for _, c in run))]
        for is_hit, run in runs
    )
    return format_html_join("", "{}", parts)
