from collections.abc import Iterator, Sequence
from datetime import date

from django.http import FileResponse
from django.utils.translation import gettext as _

from instruments.assessment import evaluation_of
from instruments.exports.readings import readings, value_of
from instruments.exports.results import budgets_sheet, results_sheet
from instruments.models import Session
from instruments.pages import sheet as page
from instruments.pages.tables import SESSION_COLUMNS
from instruments.wording import in_language
from laboratory import audit
from laboratory.exports import Column, Sheet, download, sheet_of
from laboratory.models import Lab, User


def record_spreadsheet(user: User, session: Session, suffix: str) -> FileResponse:
    """Like the raw record, it has the results that were stored, or else those it comes to now."""
    lab, shown = Lab.current(), page.sheet_of(session)
    results = session.results or evaluation_of(session, lab).as_json()
    sheets = [
        Sheet(_("Record"), [], _particulars(session, lab)),
        sheet_of(_("Standards"), _standard_columns(), shown.standards),
        Sheet(_("Readings"), [], readings(session)),
        results_sheet(session, results),
        budgets_sheet(session, results),
    ]
    file = download(sheets, session.number, suffix)
    audit.note_download(user, session, "spreadsheet")
    return file


def _particulars(session: Session, lab: Lab) -> Iterator[Sequence[object]]:
    method = session.method
    if lab.is_demo:
        yield [_("Specimen, for demonstration only")]
    yield _("Laboratory"), lab.name
    yield from ((column.heading, column.of(session)) for column in SESSION_COLUMNS)
    yield _("Verifier"), session.verifier
    yield _("Order"), session.order and session.order.number
    yield _("Method"), session.version
    yield _("Version"), session.version.number
    yield _("Specification"), in_language(method.specification.title)
    yield _("Specification code"), in_language(session.version.citation)
    yield _("Place of calibration"), session.place or lab.address
    for fields, typed in (
        (method.environment, session.environment),
        (method.details, session.details),
    ):
        for name, field in fields.items():
            yield in_language(field.title), value_of(field, typed.get(name), field.unit), field.unit
    yield _("Decision rule"), session.get_decision_rule_display()
    for name in ("interval_months", "sampling", "deviation", "remarks"):
        yield Session._meta.get_field(name).verbose_name, getattr(session, name)  # type: ignore[union-attr]


def _standard_columns() -> list[Column]:
    return [
        Column(_("Name"), lambda used: used["name"]),
        Column(_("Number"), lambda used: used["number"]),
        Column(_("Model"), lambda used: used["model"]),
        Column(_("Measuring range"), lambda used: used["described"].range),
        Column(_("Accuracy"), lambda used: used["described"].accuracy),
        Column(_("Traceability certificate"), lambda used: used["certificate"]),
        Column(_("Valid until"), lambda used: _day(used["valid_until"])),
    ]


def _day(text: str | None) -> date | None:
    return date.fromisoformat(text) if text else None
