"""A budget's result as it is shown and stored: with a histogram, and warnings in both languages."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from django.utils import translation
from django.utils.translation import gettext

from instruments.methods.typed import Json
from instruments.wording import refusal_at
from uncertainty import BudgetError, evaluate

# A second or two of one core: 10⁷ trials of six inputs, or 4 × 10⁵ of two hundred.
MAX_DRAWS = 10**8
QUICK_DRAWS = MAX_DRAWS // 4  # what a page waits for
WORKER_DRAWS = MAX_DRAWS * 10  # so that one run cannot hold a worker for minutes
BINS = 60


class RunEnded(Exception):
    """Raised from `progress`."""


@contextmanager
def refused_by_field(within: str = "") -> Iterator[None]:
    try:
        yield
    except BudgetError as error:
        raise refusal_at(error.within(within).path, error) from error


def result_of(
    definition: Json,
    round_up: bool,
    max_draws: int = WORKER_DRAWS,
    progress: Callable[[int, int], object] | None = None,
) -> Json:
    if isinstance(settings := definition.get("monte_carlo"), dict):
        definition = definition | {"monte_carlo": {"bins": BINS} | settings}
    result = evaluate(
        definition,
        round_up=round_up,
        translate=_in_both_languages,
        progress=progress,
        arrays=False,
        max_draws=max_draws,
    )
    for warning in result["warnings"]:
        warning["message"] = _by_language(warning["message"])
    return result


def quick_result(definition: Json, round_up: bool) -> tuple[Json, bool]:
    """The result, and whether it still lacks a Monte Carlo run that is too long to wait for."""
    try:
        result = result_of(definition, round_up, QUICK_DRAWS)
        if all(warning["code"] != "not_stable" for warning in result["warnings"]):
            return result, False
    except BudgetError as error:
        if error.code != "too_many_trials":
            raise
    with suppress(RunEnded):  # its first trials show what a worker would refuse
        result_of(definition, round_up, progress=_end)
    return result_of(definition | {"monte_carlo": None}, round_up), True


def as_warning(error: BudgetError) -> Json:
    message = _by_language(_in_both_languages(error.template) % error.params)
    return {"path": error.path, "code": error.code, "message": message}


def _end(done: int, most: int) -> None:
    raise RunEnded


def _in_both_languages(template: str) -> str:
    with translation.override("zh-hans"):
        return f"{gettext(template)}\n{template}"


def _by_language(message: str) -> dict[str, str]:
    return dict(zip(("zh", "en"), message.split("\n", 1), strict=True))
