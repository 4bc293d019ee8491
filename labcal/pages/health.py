from http import HTTPStatus

from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse

from laboratory.models import Lab


@login_not_required
def health(request: HttpRequest) -> JsonResponse:
    try:
        Lab.objects.exists()
    except DatabaseError:
        return JsonResponse({"database": "down"}, status=HTTPStatus.SERVICE_UNAVAILABLE)
    return JsonResponse({"database": "ok"})
