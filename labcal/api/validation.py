from django.http import FileResponse
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.views import APIView

from labcal.validation import validation_report
from laboratory.api.base import PDF, caller


class ValidationReport(APIView):
    @extend_schema(responses=PDF)
    def get(self, request: Request) -> FileResponse:
        """Runs every method's worked examples, and prints expected beside obtained."""
        return validation_report(caller(request))
