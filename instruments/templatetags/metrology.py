"""A method's words and a budget's figures, as a page shows them."""

import re

from django import template
from django.utils.html import escape
from django.utils.safestring import SafeString

from instruments.methods.tables import Text
from instruments.wording import language

register = template.Library()


@register.filter
def said(text: Text | dict[str, str] | None) -> SafeString:
    """The words in the reader's language, with each `*quantity*` in italics."""
    words = dict(text)[language()] if text else ""
    return SafeString(re.sub(r"\*([^*]+)\*", r"<var>\1</var>", escape(words)))


@register.filter
def signed(text: str) -> str:
    """A result with a true minus sign."""
    return "−" + text[1:] if text.startswith("-") else text


@register.filter
def figure(value: float) -> str:
    """A budget's working figure, to three digits. What is reported is rounded elsewhere."""
    return signed(f"{float(f'{value:.3g}'):g}")
