from typing import Any

from django import template
from django.db import models
from django.utils.html import format_html

register = template.Library()


@register.inclusion_tag("parts/fact.html")
def fact(row: models.Model, name: str, link: bool = False) -> dict[str, Any]:
    """A row's field under its label, in a `<dl class="facts">`."""
    field: Any = row._meta.get_field(name)
    value = getattr(row, f"get_{name}_display")() if field.choices else getattr(row, name)
    return {
        "label": field.verbose_name,
        "value": value,
        "link": link and value and value.get_absolute_url(),
        "whole": isinstance(field, models.TextField),
    }


@register.filter
def state_badge(row: Any) -> str:
    return badge(row.state, row.get_state_display())


def badge(look: str, words: object) -> str:
    return format_html('<span class="badge {}">{}</span>', look, words)
