import hashlib
import json

from celery import shared_task
from django.db import transaction

from instruments.assessment import evaluation_of
from instruments.methods import cross_check
from instruments.models import Session
from laboratory import audit
from laboratory.models import Lab
from laboratory.work import noting_failure


@shared_task
def compute(session_id: int) -> None:
    """Stores a submitted record's results and their check, unless it has them or has gone back."""
    owed = Session.objects.owed_results().filter(pk=session_id)
    with noting_failure(owed), transaction.atomic():
        if session := owed.select_for_update(no_key=True).first():
            evaluation = evaluation_of(session, Lab.current())
            computed = {"results": evaluation.as_json(), "cross_check": cross_check(evaluation)}
            owed.update(**computed, failure="")
            digests: audit.Changes = {
                f"{name}_sha256": (None, hashlib.sha256(json.dumps(stored).encode()).hexdigest())
                for name, stored in computed.items()
            }
            audit.append(None, session, "computed", digests)
