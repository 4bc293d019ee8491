"""An item's model in symbols. A method names its quantities in words, so most get a letter here."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from certificates.printing.filters import both
from instruments.methods import Method
from instruments.methods.format.names import is_of_a_standard
from instruments.methods.tables import Text
from instruments.wording import QUANTITY
from uncertainty.formulas import Formula
from uncertainty.formulas.parsing import Call, Node, Operation
from workbench.maths import Html, Setter, equation, joined, symbol
from workbench.report.parts import Meaning

LETTERS = "yxzjδ"  # results, readings, steps, positions and terms
TITLED = re.compile(f"([Δ∆δ]?){QUANTITY.pattern}")  # with the sign of a difference: Δ*t*
STEP = Text(zh="中间量", en="Intermediate quantity")
POSITION = Text(zh="所取读数的序号", en="Position of the reading that is taken")
ATTRIBUTES = {
    "resolution": Text(zh="分辨力", en="resolution"),
    "full_scale": Text(zh="量程", en="full scale"),
    "drift": Text(zh="漂移", en="drift"),
    "value": Text(zh="证书给出的值", en="certified value"),
    "correction": Text(zh="修正值", en="correction"),
    "accuracy": Text(zh="准确度", en="accuracy"),
    "nominal": Text(zh="标称值", en="nominal value"),
}
# What an equation's signs mean, where it has them.
FUNCTIONS = {
    "δ": Text(zh="*δ*：各来源引入的修正量，估计值为 0", en="*δ*: a correction, estimated as 0"),
    "argmax(": Text(zh="argmax：最大值的序号", en="argmax: the position of the largest"),
    "argmin(": Text(zh="argmin：最小值的序号", en="argmin: the position of the smallest"),
    "]": Text(zh="[ ]：取该序号的读数", en="[ ]: the reading at that position"),
    "range(": Text(zh="range：极差", en="range: largest less smallest"),
    'class="mean"': Text(zh="上横线：算术平均值", en="a bar: the arithmetic mean"),
}


def within(whole: Text, part: Text) -> Text:
    return Text(zh=f"{whole.zh}：{part.zh}", en=f"{whole.en}: {part.en}")


class Notation:
    """Gathers the equations and the meanings of whatever it is asked for, and of all they use."""

    def __init__(self, method: Method, item: str) -> None:
        self.method, self.item = method, item
        self.meanings: dict[tuple[str, str, str], Meaning] = {}
        self._equations: dict[Html, Html] = {}
        self.look_ups: dict[Html, tuple[Formula, str]] = {}  # in a standard's data, with the unit
        self._counts: Counter[str] = Counter()

    @property
    def equations(self) -> list[Html]:
        return list(self._equations.values())

    @property
    def legend(self) -> list[Meaning]:
        return [
            self.meanings[key]
            for key in sorted(self.meanings, key=lambda key: LETTERS.index(key[1]))
        ]

    @property
    def functions(self) -> list[Text]:
        return [words for sign, words in FUNCTIONS.items() if sign in "".join(self.equations)]

    def result(self, name: str, item: str = "") -> Html:
        result = self.method.items[item := item or self.item].results[name]
        return self._symbol((item, "y", name), result.title, result.unit, result.formula)

    def term(self, name: str, item: str) -> Html:
        term = self.method.items[item].terms[name]
        title = self.method.term_title(term)
        if term.when:
            title = Text(zh=f"{title.zh}（适用时计入）", en=f"{title.en} (where it applies)")
        return self._symbol((item, "δ", name), title, term.unit)

    def _named(self, item: str, name: str) -> Html:
        method, own = self.method, self.method.items[item]
        owner, _, attribute = name.partition(".")
        if name == "pi":
            return Html("π")
        if attribute:
            return self._dotted(item, owner, attribute)
        if name in own.terms:
            return self.term(name, item)
        if step := own.steps.get(name):
            letter, title = ("j", POSITION) if step.text.startswith("where_") else ("z", STEP)
            return self._symbol((item, letter, name), title, "", step)
        if name in own.results and name not in own.fields:
            return self.result(name, item)
        field = (method.environment | method.details | own.fields)[name]
        return self._symbol((item, "x", name), field.title, field.unit)

    def _dotted(self, item: str, owner: str, attribute: str) -> Html:
        own = self.method.items[item]
        field = own.fields.get(owner)
        if field and field.row_of:
            return self._named(field.row_of, attribute)
        if not (field and field.pieces_of) and not is_of_a_standard(own, owner, attribute):
            return self._named(owner, attribute)
        role = self.method.standards[(field and field.pieces_of) or owner]
        title = within(role.title, ATTRIBUTES[attribute])
        return self._symbol((item, "x", f"{owner}.{attribute}"), title, role.unit)

    def _symbol(
        self, key: tuple[str, str, str], title: Text, unit: str, formula: Formula | None = None
    ) -> Html:
        if key in self.meanings:
            return self.meanings[key].symbol
        item, letter, _ = key
        own = _symbol_in(title.zh)
        if own and all(own != meaning.symbol for meaning in self.meanings.values()):
            title = Text(zh=TITLED.sub("", title.zh).strip(), en=title.en)
        else:
            self._counts[letter] += 1
            own = symbol(letter, self._counts[letter])
        if item != self.item:
            title = within(self.method.items[item].title, title)
        self.meanings[key] = Meaning(own, both(title), unit)
        if formula:
            self._equations[own] = own  # keeps its place, before those of what it uses
            setter = Setter(partial(self._named, item))
            self._equations[own] = equation(own, setter.set(formula.tree))
            for call in _look_ups(formula.tree) if item == self.item else ():
                role = self.method.standards[call.function.partition(".")[0]]
                self.look_ups[setter.set(call)] = replace(formula, tree=call), role.unit
        return own


def _symbol_in(title: str) -> Html | None:
    """A title's own symbol, unless it is one that the report needs itself."""
    if not (titled := TITLED.search(title)):
        return None
    sign, letter, index = titled.groups()
    is_needed = (sign or letter) in LETTERS + "uUkcsnmarq"
    return None if is_needed else joined("", [sign, symbol(letter, index)])


def _look_ups(node: Node) -> Iterator[Call]:
    match node:
        case Call(function, _) if "." in function:
            yield node
        case Call(_, inner) | Operation(_, inner):
            for each in inner:
                yield from _look_ups(each)
