from http import HTTPStatus

from django import db
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, JsonResponse

from labcal.operations import status
from laboratory.models import Lab


@login_not_required
def health(request: HttpRequest) -> JsonResponse:
    """200 while users can be served, which takes the database and neither broker nor worker."""
    database, queues = _database_is_up(), status.queues()
    parts = {
        "database": _word(database),
        "broker": _word(status.broker_is_up(queues)),
        "workers": {queue.name: _word(bool(queue.workers)) for queue in queues},
    }
    return JsonResponse(parts, status=HTTPStatus.OK if database else HTTPStatus.SERVICE_UNAVAILABLE)


def _database_is_up() -> bool:
    try:
        Lab.objects.exists()
    except db.Error:
        return False
    return True


def _word(is_up: bool) -> str:
    return "ok" if is_up else "down"
