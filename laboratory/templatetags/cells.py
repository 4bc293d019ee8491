from django import template
from django.template.base import render_value_in_context
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django_tables2 import Table

register = template.Library()


@register.simple_tag(takes_context=True)
def table_body(context: template.Context, table: Table) -> str:
    """Works out each column's attributes once. A template's loop would for every cell."""
    columns = [
        (
            each,
            each.default,
            format_html('data-label="{}" {}', each.header, each.attrs["td"].as_html()),
        )
        for each in table.columns
    ]
    parts = []
    for row in table.paginated_rows:
        parts.append("<tr>")
        for column, blank, attributes in columns:
            cell = row.get_cell(column.name)
            mark = " data-blank" if cell == blank else ""
            escaped = render_value_in_context(cell, context)
            parts.append(f"<td {attributes}{mark}><span>{escaped}</span></td>")
        parts.append("</tr>\n")
    return SafeString("".join(parts))
