from typing import Any

from django import template

from instruments.assessment import evaluation_of
from instruments.models import Session, Standard
from instruments.pages.sheet import Part
from instruments.plots.items import item_plots
from instruments.upkeep.charts import charts_of
from laboratory.models import Lab

register = template.Library()


@register.inclusion_tag("instruments/plots.html")
def plots_of(session: Session, part: Part) -> dict[str, Any]:
    """A draft shows what it comes to now; a submitted record, only what the worker stored."""
    results = (
        evaluation_of(session, Lab.current()).as_json() if session.is_draft else session.results
    )
    rows = (results or {}).get(part.section, {}).get(part.name, [])
    return {"plots": item_plots(part.item, session.record[part.section].get(part.name), rows)}


@register.inclusion_tag("instruments/upkeep/charts.html")
def control_charts(standard: Standard) -> dict[str, Any]:
    return {"charts": [chart for chart in charts_of(standard) if len(chart.marks) > 1]}
