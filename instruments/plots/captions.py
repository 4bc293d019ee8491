"""The words about a plot."""

from collections.abc import Iterable

from instruments.wording import language


def sentences(each: Iterable[str]) -> str:
    return ("" if language() == "zh" else " ").join(filter(None, each))


def with_unit(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title
