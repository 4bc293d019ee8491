from django import template
from django.db.models import Model
from django.urls import reverse

from certificates.reviewing.history import KINDS

register = template.Library()


@register.filter
def history_url(row: Model) -> str:
    """Empty for a row that is not stored yet."""
    kinds = (kind for kind, model in KINDS.items() if isinstance(row, model) and row.pk)
    return next((reverse("history", args=[kind, row.pk]) for kind in kinds), "")
