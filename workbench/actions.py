from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from instruments.methods.typed import Json
from laboratory import audit
from laboratory.models import Lab, User
from laboratory.models.base import locked
from laboratory.refusals import Invalid, WrongState
from laboratory.work import queue
from workbench.evaluation import quick_result, refused_by_field
from workbench.models import Budget
from workbench.tasks import simulate

LONGEST_UNIT, LONGEST_DESCRIPTION = 20, 200


def tried(user: User, budget: Budget, values: Mapping[str, Any]) -> Budget:
    """What the budget would be with these values. Nothing is stored."""
    user.require_staff()
    trial = Budget(**_typed(budget) | dict(values), round_up=Lab.current().round_up)
    if not isinstance(trial.definition, dict):
        raise Invalid(_("Give the budget as an object."), code="wrong_shape", path="definition")
    with refused_by_field("definition"):
        trial.result, is_long = quick_result(trial.definition, trial.round_up)
    _check_labels(trial.definition["inputs"], trial.units)
    trial.progress = 0 if is_long else None
    return trial


def save_budget(user: User, budget: Budget, values: Mapping[str, Any]) -> Budget:
    return keep(user, budget, tried(user, budget, values))


@transaction.atomic
def keep(user: User, budget: Budget, trial: Budget) -> Budget:
    """Stores what was tried. That is done first, so that no lock is held through the trials."""
    user.require_staff()
    is_new = budget._state.adding
    budget = budget if is_new else locked(budget)
    changes = audit.differences({} if is_new else _typed(budget), _typed(trial))
    if not changes and budget.round_up == trial.round_up:
        return budget
    saving = {"revision": budget.revision + 1, "saved_by": user, "saved_at": timezone.now()}
    run = {"round_up": trial.round_up, "result": trial.result, "progress": trial.progress}
    audit.save_checked(budget, _typed(trial) | saving | run | {"worked_at": None, "failure": ""})
    audit.append(user, budget, "created" if is_new else "changed", changes)
    if budget.is_running:
        queue(simulate.delay, budget.pk)
    return budget


@transaction.atomic
def run_again(user: User, budget: Budget) -> Budget:
    user.require_staff()
    budget = locked(budget)
    if not budget.is_running:
        raise WrongState(_("This budget has its result already."), code="nothing_owed")
    if budget.failure:
        audit.save_checked(budget, {"failure": "", "progress": 0})
    queue(simulate.delay, budget.pk)
    return budget


def _typed(budget: Budget) -> Json:
    return {name: getattr(budget, name) for name in Budget.TYPED}


def _check_labels(inputs: Json, units: object) -> None:
    if not isinstance(units, dict) or units.keys() - inputs.keys():
        message = _("Give each unit under the name of its input.")
        raise Invalid(message, code="wrong_shape", path="units")
    for name, given in inputs.items():
        for path, text, longest in (
            (f"units.{name}", units.get(name, ""), LONGEST_UNIT),
            (
                f"definition.inputs.{name}.description",
                given.get("description", ""),
                LONGEST_DESCRIPTION,
            ),
        ):
            if not isinstance(text, str) or len(text) > longest:
                message = _("This must be text of at most %(limit)d characters. Correct it.")
                raise Invalid(message % {"limit": longest}, code="wrong_shape", path=path)
