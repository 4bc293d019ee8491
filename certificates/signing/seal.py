"""The seal (校准专用章): the lab's own image, or a round red one drawn with its name.

The drawn seal's letters are outlines, so the signature adds no font to the file.
"""

import math

from pyhanko.pdf_utils.content import PdfContent
from pyhanko.pdf_utils.images import PdfImage
from pyhanko.pdf_utils.layout import (
    AxisAlignment,
    BoxConstraints,
    InnerScaling,
    Margins,
    SimpleBoxLayoutRule,
)
from pyhanko.pdf_utils.writer import init_xobject_dictionary
from pyhanko.stamp import StaticStampStyle

from certificates.printing.images import open_image
from certificates.printing.outlines import outline
from certificates.snapshot import Issuer

RED = "0.82 0.1 0.12"
PURPOSE = "校准专用章"
# The drawing's centre is the origin, and its rim has a radius of 100.
RIM_WIDTH = 4.5
NAME_TOP = 90  # the radius that the name's letters reach
NAME_HEIGHT = 30
NAME_ARC = math.radians(236)
STAR_RADIUS = 29
PURPOSE_SIZE = 20
PURPOSE_BASELINE = -66
ASCENT = 0.88  # of a Chinese character, in ems


class Drawing(PdfContent):
    """In a stream of its own, since pyHanko does not compress a stamp's."""

    def __init__(self, operators: str) -> None:
        super().__init__(box=BoxConstraints(200, 200))
        self.operators = operators

    def render(self) -> bytes:
        form = init_xobject_dictionary(self.operators.encode(), 200, 200)
        form.compress()  # type: ignore[no-untyped-call]
        self.resources.xobject["/Seal"] = self._ensure_writer.add_object(form)
        return b"/Seal Do"


def seal_style(lab: Issuer) -> StaticStampStyle:
    content: PdfContent
    if lab.seal:
        content = PdfImage(open_image(lab.seal, "lab.seal"))
    else:
        content = Drawing(_drawing(lab.name))
    centred = SimpleBoxLayoutRule(
        AxisAlignment.ALIGN_MID, AxisAlignment.ALIGN_MID, Margins(), InnerScaling.STRETCH_TO_FIT
    )
    return StaticStampStyle(border_width=0, background=content, background_layout=centred)


def _drawing(name: str) -> str:
    setting = f"1 0 0 1 100 100 cm {RED} rg {RED} RG 1 j"
    return " ".join(["q", setting, _rim(), _star(), _name(name), _purpose(), "Q"])


def _rim() -> str:
    r = 100 - RIM_WIDTH / 2
    c = r * 4 * (math.sqrt(2) - 1) / 3  # four Bézier curves make a circle
    quarters = [
        (r, c, c, r, 0, r),
        (-c, r, -r, c, -r, 0),
        (-r, -c, -c, -r, 0, -r),
        (c, -r, r, -c, r, 0),
    ]
    curves = " ".join(f"{_numbers(*quarter)} c" for quarter in quarters)
    return f"{RIM_WIDTH} w {r} 0 m {curves} s"


def _star() -> str:
    angles = [math.radians(144 * point) for point in range(5)]
    first, *others = (
        _numbers(STAR_RADIUS * math.sin(a), STAR_RADIUS * math.cos(a)) for a in angles
    )
    return f"{first} m {' l '.join(others)} l f"


def _name(name: str) -> str:
    """Clockwise along the rim. Letters narrow, and then shrink, as the name grows."""
    glyphs = outline(name)
    ems = sum(glyph.advance for glyph in glyphs)
    if not ems:
        return ""
    height = min(NAME_HEIGHT, 2.2 * NAME_ARC * NAME_TOP / (ems + 2.2 * NAME_ARC))
    baseline = NAME_TOP - ASCENT * height
    arc = min(NAME_ARC, ems * math.radians(28))
    width = min(0.75 * height, arc * baseline / ems)
    drawn, passed = [], 0.0
    for glyph in glyphs:
        angle = arc * ((passed + glyph.advance / 2) / ems - 0.5)
        sin, cos = math.sin(angle), math.cos(angle)
        turn = f"{_numbers(cos, -sin, sin, cos, 0, 0)} cm"
        place = _letter(glyph.path, width, height, -width * glyph.advance / 2, baseline)
        drawn.append(f"q {turn} {place} Q")
        passed += glyph.advance
    return " ".join(drawn)


def _purpose() -> str:
    left = -PURPOSE_SIZE * len(PURPOSE) / 2
    return " ".join(
        _letter(
            glyph.path, PURPOSE_SIZE, 1.2 * PURPOSE_SIZE, left + n * PURPOSE_SIZE, PURPOSE_BASELINE
        )
        for n, glyph in enumerate(outline(PURPOSE))
    )


def _letter(path: str, width: float, height: float, x: float, y: float) -> str:
    """Filled and also stroked, since a seal's strokes are heavier than a text face's."""
    return f"q {_numbers(width, 0, 0, height, x, y)} cm 0.025 w {path} B Q" if path else ""


def _numbers(*numbers: float) -> str:
    return " ".join(f"{number:.3f}" for number in numbers)
