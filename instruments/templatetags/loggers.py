from typing import Any

from django import template

from instruments.loggers.sources import sources_of
from instruments.models import Session

register = template.Library()


@register.inclusion_tag("instruments/loggers/sources.html")
def logger_sources(session: Session) -> dict[str, Any]:
    return {"sources": sources_of(session)}
