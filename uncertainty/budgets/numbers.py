"""The plain parts of a budget. Each refusal names its key, and callers add where that stands."""

from collections.abc import Collection, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

from uncertainty.distributions import Number
from uncertainty.errors import BudgetError, ReadingError, gettext_noop, shown
from uncertainty.readings import KEYBOARD, MAX_EXPONENT, read_number

SMALLEST, LARGEST = 10.0**-MAX_EXPONENT, 10.0 ** (MAX_EXPONENT + 1)


def mapping(raw: object, known: Mapping[str, None], path: str = "") -> dict[str, Any]:
    """`known` has the keys that may be there. A misspelt one must not be dropped in silence."""
    if not isinstance(raw, dict):
        template = gettext_noop("This must be an object. Use the keys: %(known)s.")
        raise BudgetError(path, "wrong_shape", template, known=", ".join(known))
    if not raw.keys() <= known.keys():
        key = next(key for key in raw if key not in known)
        raise unknown(shown(str(key)), key, known).within(path)
    return raw


def choice(raw: object, path: str, known: Collection[str]) -> str:
    if isinstance(raw, str) and (word := raw.translate(KEYBOARD).strip().lower()) in known:
        return word
    raise unknown(path, raw, known)


def unknown(path: str, raw: object, known: Collection[str]) -> BudgetError:
    template = gettext_noop("“%(name)s” is not known here. Use one of: %(known)s.")
    name = shown(raw) if isinstance(raw, str) else "?"
    return BudgetError(path, "unknown_name", template, name=name, known=", ".join(known))


def sequence(raw: object, path: str, fewest: int, most: int) -> list[Any]:
    listed = raw.tolist() if hasattr(raw, "tolist") else raw
    if isinstance(listed, list | tuple) and fewest <= len(listed) <= most:
        return list(listed)
    template = gettext_noop("This must be a list of %(fewest)s to %(most)s entries. Correct it.")
    raise BudgetError(path, "wrong_shape", template, fewest=fewest, most=most)


def decimal(raw: object, path: str) -> Decimal:
    """A number with its digits as they were written."""
    if raw is None:
        raise BudgetError(path, "blank", gettext_noop("This is blank. Fill it in."))
    if isinstance(raw, bool) or not isinstance(raw, str | Real | Decimal):
        raise BudgetError(path, "wrong_shape", gettext_noop("This must be one number. Correct it."))
    try:
        # Python will not print a huge integer, which is refused for its length anyway.
        return read_number("9" * 99 if isinstance(raw, int) and abs(raw) > LARGEST else str(raw))
    except ReadingError as error:
        raise BudgetError.of(path, error) from None


def number(raw: Any, path: str) -> float:
    if type(raw) in (float, int) and (SMALLEST <= abs(raw) < LARGEST or not raw):
        return float(raw)
    return float(decimal(raw, path))


def between(raw: object, path: str, low: float, high: float) -> float:
    if low <= (value := number(raw, path)) <= high:
        return value
    template = gettext_noop("This must lie from %(low)s to %(high)s. Correct it.")
    raise BudgetError(path, "domain", template, low=f"{low:g}", high=f"{high:g}")


def whole(raw: object, path: str, low: int, high: int) -> int:
    if low <= (value := number(raw, path)) <= high and value.is_integer():
        return int(value)
    template = gettext_noop("This must be a whole number from %(low)s to %(high)s. Correct it.")
    raise BudgetError(path, "domain", template, low=low, high=high)


def numbers(raw: Any, path: str, arrays: bool) -> Number:
    """One number or, where `arrays` allows it, one for each point."""
    if type(raw) is float and SMALLEST <= abs(raw) < LARGEST:
        return raw
    if not (arrays and (isinstance(raw, list | tuple) or getattr(raw, "ndim", 0) > 0)):
        return number(raw, path)
    import numpy as np

    if not len(raw):
        raise BudgetError(path, "blank", gettext_noop("This is blank. Fill it in."))
    if type(raw) is np.ndarray:
        plain = raw.ndim == 1 and raw.dtype.kind in "fiu"
    else:
        plain = set(map(type, raw)) <= {float}
    if plain and np.abs(array := np.array(raw, dtype=float)).max() < LARGEST:
        return array
    return np.array([number(each, f"{path}.{index}") for index, each in enumerate(raw)])
