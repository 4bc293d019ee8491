"""Letters as PDF paths, for drawing them outside a page's text."""

from dataclasses import dataclass

import uharfbuzz as hb

from certificates.printing import fonts

Point = tuple[float, float]


@dataclass(frozen=True)
class Glyph:
    """Measured in ems."""

    path: str
    advance: float


class Pen:
    """Collects the steps of one outline."""

    def __init__(self, units_per_em: int) -> None:
        self.units_per_em = units_per_em
        self.steps: list[str] = []
        self.at: Point = (0, 0)

    def step(self, operator: str, *points: Point) -> None:
        self.steps += [f"{n / self.units_per_em:.3f}" for point in points for n in point]
        self.steps.append(operator)
        self.at = points[-1]

    def curve(self, control: Point, end: Point) -> None:
        """PDF has no quadratic curve, but each is also a cubic one."""
        first, second = (
            ((x + 2 * control[0]) / 3, (y + 2 * control[1]) / 3) for x, y in (self.at, end)
        )
        self.step("c", first, second, end)


def outline(text: str) -> list[Glyph]:
    return [_glyph(character) for character in " ".join(fonts.legible(text).split())]


def _glyph(character: str) -> Glyph:
    typeface = fonts.typeface_for(character) or fonts.SONG
    pen = Pen(typeface.face.upem)
    draw = hb.DrawFuncs()
    draw.set_move_to_func(lambda x, y, _: pen.step("m", (x, y)))
    draw.set_line_to_func(lambda x, y, _: pen.step("l", (x, y)))
    draw.set_quadratic_to_func(lambda a, b, x, y, _: pen.curve((a, b), (x, y)))
    draw.set_cubic_to_func(lambda a, b, c, d, x, y, _: pen.step("c", (a, b), (c, d), (x, y)))
    draw.set_close_path_func(lambda _: pen.steps.append("h"))
    typeface.font.draw_glyph(typeface.font.get_nominal_glyph(ord(character)), draw, None)
    return Glyph(" ".join(pen.steps), fonts.ems(character))
