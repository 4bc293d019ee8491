"""A device's history, from its certificates that stand."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from datetime import date
from typing import cast

from certificates.drift.points import Leads, Placed, by_point
from certificates.drift.trails import Entry, History, Trail, written
from certificates.models import Certificate, CertificateQuerySet
from certificates.reviewing.comparison import certificates_before
from instruments.methods import Method
from instruments.models import Device, Session
from instruments.wording import in_language
from laboratory.models import User
from uncertainty.drift.intervals import Bounds

Calibration = tuple[Session, Certificate | None]


def device_histories(user: User, devices: Sequence[Device]) -> list[History]:
    standing = Certificate.objects.visible_to(user).filter(state=Certificate.State.ISSUED)
    calibrations: dict[int, list[Calibration]] = {device.pk: [] for device in devices}
    for session, certificate in _read(standing.filter(session__device__in=devices)):
        calibrations[session.device_id].append((session, certificate))
    return [history_of(calibrations[device.pk], advises=user.is_staff) for device in devices]


def device_history(user: User, device: Device) -> History:
    return device_histories(user, [device])[0]


def history_up_to(session: Session) -> History:
    """With a computed record's own results, which are on no certificate yet."""
    return history_of([*_read(certificates_before(session)), (session, None)], advises=True)


def _read(certificates: CertificateQuerySet) -> list[Calibration]:
    rows = certificates.select_related("session").prefetch_related("session__version")
    rows = rows.defer("snapshot_text", "session__cross_check", "session__scope")
    return [(each.session, each) for each in rows.order_by("session__calibrated_on", "id")]


def history_of(calibrations: Iterable[Calibration], *, advises: bool) -> History:
    entries: dict[Hashable, list[Entry]] = {}
    latest: dict[Hashable, tuple[Session, Placed]] = {}
    last_by_method: dict[int, Session] = {}
    # Counted by item, since an adjustment also moves a point that was not measured that day.
    adjustments, measured_after = Counter[Hashable](), dict[Hashable, int]()
    leads: Leads = {}
    for session, certificate in calibrations:
        method, everything = session.version.method_id, list(by_point(session, leads))
        last_by_method[method], printed = session, _printed(session.method)
        for section in ("as_found", "items"):
            own = [placed for placed in everything if placed.result.section == section]
            for placed in own:
                if not (advises or (placed.result.item, placed.result.key) in printed):
                    continue
                so_far = adjustments[method, placed.result.item]
                adjusted = measured_after.get(placed.key, so_far) != so_far
                entry = _entry(session, certificate, placed, adjusted)
                entries.setdefault(placed.key, []).append(entry)
                measured_after[placed.key], latest[placed.key] = so_far, (session, placed)
            if section == "as_found":
                adjustments.update({(method, placed.result.item) for placed in own})
    trails = (
        Trail(
            _name(session.method, placed),
            placed.point,
            entries[key],
            session.interval_months or session.version.interval_months,
            is_current=session is last_by_method[session.version.method_id],
        )
        for key, (session, placed) in latest.items()
    )
    return History(trails, advises=advises)


def _entry(
    session: Session, certificate: Certificate | None, placed: Placed, adjusted: bool
) -> Entry:
    result, source = placed.result, certificate or session
    stored, limit = result.stored, result.stored.get("limit", {})
    is_a_size = stored["text"].startswith("±")  # which cannot fall to its lower limit
    bounds = Bounds(None if is_a_size else limit.get("lower"), limit.get("upper"))
    limit_text = limit.get("text", "")
    if len(bounds.sides) == 2 and limit["lower"] != -limit["upper"]:  # about a nominal value
        limit_text = "～".join(written(end, stored["unit"]) for end, _ in bounds.sides)
    return Entry(
        day=cast(date, session.calibrated_on),
        value=stored["value"],
        U=stored.get("U"),
        k=stored.get("k", 2),
        adjusted=adjusted,
        unit=stored["unit"],
        bounds=bounds,
        text=result.text,
        U_text=result.U_text,
        limit_text=limit_text,
        as_found=result.section == "as_found",
        certificate=certificate.pk if certificate else None,
        number=source.number,
        link=source.get_absolute_url(),
    )


def _name(method: Method, placed: Placed) -> str:
    item = method.items[placed.result.item]
    titles = (item.title, item.results[placed.result.key].title)
    return " · ".join(dict.fromkeys(map(in_language, titles)))


def _printed(method: Method) -> set[tuple[str | None, str | None]]:
    """The results that a certificate prints, which are all that its customer is shown."""
    tables = [(layout.item, layout.columns) for layout in method.certificate]
    tables += [(part.item, part.cells) for each in method.certificate for part in each.sections]
    return {(item, leaf.result) for item, cells in tables for c in cells for leaf in c.leaves()}
