from typing import Any

from django import template
from django.urls import reverse
from django.utils.html import format_html

register = template.Library()


@register.simple_tag(takes_context=True)
def section(context: Any, name: str, label: str) -> str:
    """A link of the main navigation, marked while one of its pages is open."""
    url, here = reverse(name), context["request"].path
    if here == url or (url != "/" and here.startswith(url)):
        return format_html('<a href="{}" aria-current="page">{}</a>', url, label)
    return format_html('<a href="{}">{}</a>', url, label)
