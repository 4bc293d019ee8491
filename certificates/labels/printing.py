"""A label says nothing but what its certificate's snapshot does."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from certificates.printing import fonts, images, render_pdf
from certificates.snapshot import Snapshot
from instruments.validity import last_valid_day

ON_A_SHEET = 21
SMALLEST = 6  # points: a label printer's 203 dpi blurs smaller Chinese
WHOLE_WIDTH, BESIDE_A_MARK, BESIDE_THE_CODE = 150, 92, 88  # points, as in labels.css


class Paper(TextChoices):
    ROLL = "roll", _("Label printer, 60 × 40 mm")
    A4 = "a4", _("A4 sheet of 3 × 7 labels, 63.5 × 38.1 mm")


@dataclass(frozen=True)
class Line:
    text: str
    size: str


@dataclass(frozen=True)
class Label:
    image: str
    specimen: bool
    lab: Line
    device: Line
    serial: Line
    number: str
    calibrated_on: date | None
    due_on: date | None


def render_labels(snapshots: Iterable[Snapshot], paper: str, start: int = 1) -> bytes:
    """On a sheet, `start` is the first free place, counted along the rows."""
    on_a_page = ON_A_SHEET if paper == Paper.A4 else 1
    places: list[Label | None] = [None] * ((start - 1) % on_a_page)
    codes: dict[str, bytes] = {}
    for snapshot in snapshots:
        places.append(label := _label(snapshot, f"qr{len(codes)}"))
        codes[label.image] = images.qr_code(snapshot.qr_text)
    pages = [places[first : first + on_a_page] for first in range(0, len(places), on_a_page)]
    return render_pdf("labels.html", {"paper": paper, "pages": pages}, codes)


def _label(says: Snapshot, image: str) -> Label:
    day, months = says.calibrated_on, says.interval_months
    return Label(
        image=image,
        specimen=says.specimen,
        lab=_fitted(says.lab.name, BESIDE_A_MARK if says.specimen else WHOLE_WIDTH, 8.5),
        device=_fitted(says.device.name, BESIDE_THE_CODE, 8.5),
        serial=_fitted(says.device.serial or says.device.asset_number, BESIDE_THE_CODE, 7.5),
        number=says.number,
        calibrated_on=day,
        # ISO/IEC 17025 7.8.4.3: a label recommends no interval that was not agreed.
        due_on=last_valid_day(day, months) if day and months else None,
    )


def _fitted(text: str, width: float, largest: float) -> Line:
    """Set smaller to fit one line. If that is not enough it loses its middle, since ends differ."""
    shown = text = " ".join(fonts.legible(text).split())
    kept = len(text) // 2
    while fonts.ems(shown) * SMALLEST > width:
        kept -= 1
        shown = f"{text[:kept]}…{text[-kept:]}"
    return Line(shown, f"{min(largest, width / (fonts.ems(shown) or 1)):.2f}pt")
