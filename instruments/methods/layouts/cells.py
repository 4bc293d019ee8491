"""The cells of one row of an item, for the record or for the certificate."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from instruments.methods.evaluation.values import number_in
from instruments.methods.format.fields import Field
from instruments.methods.format.items import Item
from instruments.methods.format.layouts import Column
from instruments.methods.problems import Place, both
from instruments.methods.tables import Cell, Entry, Text
from instruments.methods.typed import Json, as_mapping, cell_text, text_of
from instruments.methods.verdicts import VERDICTS, verdict_of
from uncertainty.errors import ReadingError
from uncertainty.readings import KEYBOARD
from uncertainty.rounding import plain_text
from uncertainty.units import unit

Medium = Literal["form", "record", "certificate"]

NOTHING = "—"
LIMIT = Text(zh="允差", en="Tolerance")
FACTOR = Text(zh="包含因子 *k*", en="Coverage factor")
FREEDOM = Text(zh="有效自由度 *ν*eff", en="Effective degrees of freedom")
POINT = Text(zh="校准点", en="Point")
VERDICT = Text(zh="结论", en="Verdict")


def heading(label: Text, unit: str = "", *, rows: int = 1, columns: int = 1) -> Cell:
    return Cell(label=label, unit=unit, heading=True, rowspan=rows, colspan=columns)


def numbered(number: int | str, *, rows: int = 1) -> Cell:
    return Cell(text=str(number), heading=True, rowspan=rows)


def uncertainty_title(coverage: str) -> Text:
    return Text(zh=f"扩展不确定度 *U* ({coverage})", en="Expanded uncertainty")


def texts_of(result: Json) -> dict[str, str]:
    """What a column can show of a result beside its value, by the column's key."""
    texts = {"limit": result["limit"]["text"]} if "limit" in result else {}
    if "U_text" in result:
        texts |= {"U": result["U_text"], "k": result.get("k_text", f"{result['k']:g}")}
    if "dof" in result:
        dof = result["dof"]
        texts["dof"] = "∞" if dof is None else f"{dof:.3g}" if dof < 1000 else ">999"
    return texts


def size_of_u(result: Json) -> float:
    """In coherent units, since the rows of one result may be in mV and in V."""
    return float(result["U"]) * float(unit(result["unit"]).factor) if "U" in result else 0


def listed(stated: list[tuple[Text, str]]) -> Text:
    """Figures, each after the title of what it belongs to."""
    return Text(
        zh="；".join(f"{title.zh} {text}".strip() for title, text in stated),
        en="; ".join(f"{title.en} {text}".strip() for title, text in stated),
    )


def label_of(field: Field, raw: object) -> Text | None:
    typed = cell_text(raw).strip()
    return next((option.label for option in field.options if option.value == typed), None)


def tidy(field: Field, raw: object, symbol: str) -> str:
    """A typed value as a certificate prints it: its own digits, in ASCII, without its unit."""
    text = (text_of(raw) or "").strip()
    if field.shape == "word" or not text:
        return text
    try:
        number = number_in(field, text, symbol)
    except ReadingError:
        return text
    return plain_text(number, "°" if symbol == "°" else "")


@dataclass(frozen=True)
class Line:
    item: Item
    number: int
    place: Place
    typed: Json
    results: Json
    medium: Medium

    def entry(self, place: Place, field: Field, raw: object, symbol: str = "") -> Cell:
        if self.medium != "certificate":
            entry = Entry(path=place.path, name=place.name, choices=field.options)
            text = cell_text(raw)
            if self.medium == "record" and field.shape != "word":
                # An angle keeps the form in which it was read: minutes would round it.
                text = text.translate(KEYBOARD) if field.unit == "°" else tidy(field, raw, symbol)
            return Cell(text=text, entry=entry)
        if field.options and (label := label_of(field, raw)):
            return Cell(label=label)
        text = tidy(field, raw, symbol)
        return Cell(text=text or NOTHING, unit=symbol if text and field.unit_from else "")

    def unit_of(self, field: Field) -> str:
        label = field.unit_from and label_of(
            self.item.fields[field.unit_from], self.typed.get(field.unit_from)
        )
        return label.en if label else field.unit

    def point(self) -> str:
        """The row in a few characters, such as “5 ℃”: its point, or a word that precedes it."""
        for name in self.item.naming_fields:
            field = self.item.fields[name]
            symbol = self.unit_of(field)
            if text := tidy(field, self.typed.get(name), symbol):
                return text if symbol == "°" else f"{text} {symbol}".strip()
        return ""

    def cell(self, column: Column, *, with_unit: bool = False) -> Cell:
        """What a column shows of this row, unless it is a series."""
        if column.point:
            return numbered(f"#{self.number} {self.point()}".strip())
        if column.field:
            field = self.item.fields[column.field]
            place, symbol = self.place.at(column.field, field.title), self.unit_of(field)
            cell = self.entry(place, field, self.typed.get(column.field), symbol)
        elif name := column.of_result:
            cell, spec = self._result(column, name), self.item.results[name]
            stated = as_mapping(self.results.get(name)).get("unit", "")
            symbol = stated if column.result or column.U else ""
            with_unit = with_unit or bool(spec.unit_from)
        else:
            return Cell(text=column.text or "")
        if with_unit and symbol != "°" and cell.text not in ("", NOTHING):
            return cell.model_copy(update={"unit": symbol})
        return cell

    def _result(self, column: Column, name: str) -> Cell:
        result = as_mapping(self.results.get(name))
        key = next((key for key in ("U", "k", "dof", "limit") if getattr(column, key)), "")
        text, part = (texts_of(result).get(key), f".{key}") if key else (result.get("text"), "")
        blank = NOTHING if self.medium == "certificate" else ""
        path, marked = f"{self.place.path}.{name}{part}", self.medium == "certificate" and not part
        outside = marked and result.get("outside_scope", False)
        return Cell(text=text or blank, result=path, outside_scope=outside)

    def limits(self, columns: Sequence[Column]) -> list[str]:
        """The limits of the results in these columns, in order, or the one that they share."""
        results = [self.results.get(name, {}) for name in _limited(self.item, columns)]
        texts = [result["limit"]["text"] if "limit" in result else NOTHING for result in results]
        return texts if len(set(texts)) > 1 else texts[:1]

    def verdicts(self, columns: Sequence[Column]) -> list[Text]:
        """The verdicts of the results in these columns, in order, or the one that they share."""
        found = [verdict_of(self.results.get(name, {})) for name in _limited(self.item, columns)]
        names = [VERDICTS[each].name if each else both(NOTHING) for each in found]
        given = [VERDICTS[each].name for each in dict.fromkeys(found) if each]
        return names if len(given) > 1 else given

    def judgement(self, columns: Sequence[Column]) -> tuple[Cell, Cell]:
        """The limits of the results in these columns, and their verdicts."""
        if not (verdicts := self.verdicts(columns)):
            return Cell(text=NOTHING), Cell(text=NOTHING)
        limits = "; ".join(self.limits(columns))
        return Cell(text=limits), Cell(label=listed([(each, "") for each in verdicts]))


def _limited(item: Item, columns: Sequence[Column]) -> list[str]:
    return [c.result for c in columns if c.result and item.results[c.result].limit]


def order_notes(
    lines: Sequence[Line], columns: Sequence[Column], *, limits: bool = True
) -> list[Text]:
    """Where a cell holds several limits or verdicts, says which result each is for."""
    several = []
    if limits and any(len(line.limits(columns)) > 1 for line in lines):
        several.append(Text(zh="允差", en="tolerances"))
    if any(len(line.verdicts(columns)) > 1 for line in lines):
        several.append(Text(zh="结论", en="verdicts"))
    if not several:
        return []
    item = lines[0].item
    titles = listed([(item.results[name].title, "") for name in _limited(item, columns)])
    zh, en = "、".join(each.zh for each in several), " and ".join(each.en for each in several)
    return [
        Text(zh=f"{zh}依次对应：{titles.zh}。", en=f"The {en} are, in order, for: {titles.en}.")
    ]
