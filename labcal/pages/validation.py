from django.http import FileResponse

from labcal.validation import validation_report
from laboratory.pages.context import Request


def report(request: Request) -> FileResponse:
    return validation_report(request.user)
