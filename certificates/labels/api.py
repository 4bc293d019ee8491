from django.http import FileResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request

from certificates.labels.choosing import asked_for, labels_pdf
from certificates.labels.printing import ON_A_SHEET, Paper
from certificates.models import Certificate
from laboratory.api.base import PDF, Visible, caller, valid_query

WHOSE = [
    OpenApiParameter("certificate", int),
    OpenApiParameter("device", int, description="Its latest certificate that stands."),
    OpenApiParameter("order", int),
    OpenApiParameter("customer", int),
    OpenApiParameter("q", str, description="Words, as in the search of the certificates' list."),
]


class PaperSerializer(serializers.Serializer[None]):
    paper = serializers.ChoiceField(Paper.choices, default=Paper.ROLL.value)
    start = serializers.IntegerField(
        min_value=1, max_value=ON_A_SHEET, default=1, help_text="A sheet's first free label."
    )


class LabelsViewSet(Visible[Certificate]):
    queryset = Certificate.objects.all()

    @extend_schema(parameters=[*WHOSE, PaperSerializer], responses=PDF)
    @action(detail=False)
    def labels(self, request: Request) -> FileResponse:
        """A label for each certificate that stands, of those that match."""
        chosen = asked_for(caller(request), request)
        return labels_pdf(caller(request), chosen, **valid_query(PaperSerializer, request))
