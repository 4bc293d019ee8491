import hashlib
import json

from celery import shared_task
from django.db import transaction

from instruments.assessment import evaluation_of
from instruments.models import Session
from laboratory import audit
from laboratory.models import Lab
from laboratory.work import noting_failure


@shared_task
def compute(session_id: int) -> None:
    """Stores a submitted record's results, unless it has them or has gone back."""
    owed = Session.objects.owed_results().filter(pk=session_id)
    with noting_failure(owed), transaction.atomic():
        if session := owed.select_for_update(no_key=True).first():
            results = evaluation_of(session, Lab.current()).as_json()
            owed.update(results=results, failure="")
            digest = hashlib.sha256(json.dumps(results).encode()).hexdigest()
            audit.append(None, session, "computed", {"results_sha256": (None, digest)})
