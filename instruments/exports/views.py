from django.http import FileResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request as ApiRequest

from instruments.exports.record import record_spreadsheet
from instruments.models import Session
from instruments.pages.sessions import visible_session
from laboratory.api.base import SPREADSHEET, Visible, caller
from laboratory.exports import FORMATS, format_asked
from laboratory.pages.context import Request


def spreadsheet(request: Request, pk: int) -> FileResponse:
    session = visible_session(request, pk)
    return record_spreadsheet(request.user, session, format_asked(request) or "xlsx")


class SpreadsheetViewSet(Visible[Session]):
    queryset = Session.objects.with_standards()

    @extend_schema(
        parameters=[OpenApiParameter("format", enum=list(FORMATS), default="xlsx")],
        responses=SPREADSHEET,
    )
    @action(detail=True)
    def spreadsheet(self, request: ApiRequest, pk: str) -> FileResponse:
        """The record's particulars, standards, readings, results and budgets."""
        session = self.get_object()
        return record_spreadsheet(caller(request), session, format_asked(request) or "xlsx")
