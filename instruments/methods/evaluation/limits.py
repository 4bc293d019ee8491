"""The digits with which a limit is printed."""

from decimal import Decimal

from instruments.methods.format.items import Item, Limit
from instruments.methods.typed import Json
from uncertainty.decimals import ZERO, settle
from uncertainty.decisions import Limits
from uncertainty.formulas.parsing import Name, Node, Operation
from uncertainty.readings import Quantity, read_number
from uncertainty.rounding import places_of, rounded

FEW_DIGITS = 3  # a limit as short as 0.0625 is printed whole, so that it is alike in every column
MORE_PLACES = 6  # than the result has, that are tried before the limit is left as it is


def limits_of(limit: Limit, centre: Decimal, bound: Decimal) -> Limits:
    lower = centre - bound if limit.within else centre + bound if limit.at_least else None
    return Limits(lower, None if limit.at_least else centre + bound)


def is_stated(item: Item, node: Node) -> bool:
    """A figure of the method's or the calibrator's keeps the digits that it was given."""
    match node:
        case Name(name) if name in item.steps:
            return is_stated(item, item.steps[name].tree)
        case Name(name):
            return name in item.fields or name not in item.results
        case Operation("if", (_, *choices)) | Operation("negative", (*choices,)):
            return all(is_stated(item, each) for each in choices)
    return isinstance(node, Quantity)


def shortened(
    limit: Limit, centre: Decimal, bound: Decimal, result: Json, rule: str | None
) -> Decimal:
    """A bound in its result's unit, to that result's last place and to two digits or more.

    It gets more where the printed figures would otherwise seem to give another verdict.
    """

    def standing(bound: Decimal, value: Decimal, guard: Decimal) -> list[bool]:
        margin = min(limits_of(limit, centre, bound).margins(value))
        return [margin >= edge for edge in (guard, ZERO, -guard)]

    symbol, is_guarded = result["unit"], "U" in result and rule not in (None, "", "simple")
    guard = Decimal(str(result["U"])) if is_guarded else ZERO
    true = standing(bound, Decimal(str(result["value"])), guard)
    value = read_number(result["text"].removeprefix("±"), symbol)
    guard = read_number(result["U_text"], symbol) if is_guarded else ZERO
    places = len(result["text"].removesuffix("′").partition(".")[2])
    places += 2 if symbol == "°" else 0  # an angle's places are those of a minute
    fewest = max(places, 1 - bound.adjusted())
    if len((exact := settle(bound).normalize()).as_tuple().digits) <= FEW_DIGITS:
        fewest = max(fewest, places_of(exact))
    for places in range(fewest, min(fewest + MORE_PLACES, places_of(settle(bound)))):
        if standing(short := rounded(bound, places), value, guard) == true:
            return short
    return bound
