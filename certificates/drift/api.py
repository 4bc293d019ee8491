from datetime import date
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from certificates.drift.devices import device_history
from certificates.drift.reasons import day_after, reasons
from certificates.drift.standards import standard_history
from certificates.drift.trails import History, Trail
from certificates.reviewing.comparison import comparison_with_last
from instruments.models import Device, Session, Standard
from instruments.upkeep.api import ChartSerializer
from instruments.upkeep.charts import charts_of
from laboratory.api.base import Visible, caller
from laboratory.refusals import WrongState
from uncertainty.drift.fitting import YEAR
from uncertainty.drift.intervals import Ground


def _number(**options: Any) -> serializers.FloatField:
    return serializers.FloatField(allow_null=True, **options)


class CertifiedSerializer(serializers.Serializer[Any]):
    calibrated_on = serializers.DateField(source="day")
    certificate = serializers.IntegerField(help_text="Of a standard, its traceability certificate.")
    as_found = serializers.BooleanField()
    adjusted = serializers.BooleanField(help_text="Since the value before it.")
    value = serializers.FloatField()
    U = _number()
    lower = _number(source="bounds.lower")
    upper = _number(source="bounds.upper")


class DriftFitSerializer(serializers.Serializer[Any]):
    slope = serializers.FloatField(help_text="In the result's unit a year.")
    slope_U = serializers.FloatField(help_text="At 95 %.")  # noqa: N815
    significant = serializers.BooleanField()
    birge_ratio = _number()
    dof = serializers.IntegerField()


class ForecastSerializer(serializers.Serializer[Any]):
    limit = serializers.FloatField()
    earliest = serializers.DateField(allow_null=True)
    expected = serializers.DateField(allow_null=True, help_text="Null beyond 20 years.")
    latest = serializers.DateField(allow_null=True)


class AdviceSerializer(serializers.Serializer[Any]):
    months = serializers.IntegerField(allow_null=True)
    ground = serializers.ChoiceField([ground.value for ground in Ground])
    reasons = serializers.ListField(child=serializers.CharField())
    fit = DriftFitSerializer(allow_null=True)
    forecast = ForecastSerializer(allow_null=True, help_text="Only of a significant drift.")


class TrailSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    point = serializers.CharField()
    unit = serializers.CharField()
    current = serializers.BooleanField(help_text="Whether it was measured last time.")
    values = CertifiedSerializer(many=True)
    advice = AdviceSerializer(allow_null=True, help_text="Null for a customer.")


class DriftSerializer(serializers.Serializer[Any]):
    suggested_months = serializers.IntegerField(allow_null=True)
    decided_by = serializers.IntegerField(allow_null=True, help_text="An index into `results`.")
    results = TrailSerializer(many=True, help_text="The nearest to its limit first.")


class StandardDriftSerializer(DriftSerializer):
    charts = ChartSerializer(many=True, help_text="Of its intermediate checks.")


class PairSerializer(serializers.Serializer[Any]):
    path = serializers.CharField(source="now.path", help_text="In the session's results.")
    last_path = serializers.CharField(source="last.path", allow_null=True)
    point = serializers.CharField()
    unit = serializers.CharField(source="now.stored.unit")
    difference = _number()
    En = _number(source="en")
    moved = serializers.BooleanField(source="has_moved")


class ComparisonSerializer(serializers.Serializer[Any]):
    certificate = serializers.IntegerField(allow_null=True, help_text="The device's last one.")
    results = PairSerializer(many=True)


class DeviceDriftViewSet(Visible[Device]):
    queryset = Device.objects.all()

    @extend_schema(responses=DriftSerializer)
    @action(detail=True)
    def drift(self, request: Request, pk: str) -> Response:
        """Each result over the certificates that stand, and for the lab its drift and advice."""
        history = device_history(caller(request), self.get_object())
        return Response(DriftSerializer(_figures(history)).data)


class StandardDriftViewSet(Visible[Standard]):
    queryset = Standard.objects.all()

    @extend_schema(responses=StandardDriftSerializer)
    @action(detail=True)
    def drift(self, request: Request, pk: str) -> Response:
        """Its corrections over its traceability certificates, and its control charts."""
        standard = self.get_object()
        figures = _figures(standard_history(standard)) | {"charts": charts_of(standard)}
        return Response(StandardDriftSerializer(figures).data)


class ComparisonViewSet(Visible[Session]):
    queryset = Session.objects.all()

    @extend_schema(responses=ComparisonSerializer)
    @action(detail=True)
    def comparison(self, request: Request, pk: str) -> Response:
        """Its results as found, against those of the last certificate as left."""
        session = self.get_object()
        if session.results is None:
            raise WrongState(_("The record has no results yet."), code="results_pending")
        found = comparison_with_last(session)
        figures = {"certificate": found and found.last.pk, "results": found.pairs if found else []}
        return Response(ComparisonSerializer(figures).data)


def _figures(history: History) -> dict[str, Any]:
    deciding = (n for n, trail in enumerate(history.trails) if trail is history.deciding)
    results = [
        {
            **{"name": trail.name, "point": trail.point, "unit": trail.unit},
            **{"current": trail.is_current, "values": trail.entries},
            "advice": _advice(trail) if history.advises else None,
        }
        for trail in history.trails
    ]
    return {
        "suggested_months": history.months,
        "decided_by": next(deciding, None),
        "results": results,
    }


def _advice(trail: Trail) -> dict[str, Any]:
    advice = trail.advice
    fit, reach = advice.fit, advice.reach
    forecast: dict[str, float | date | None] | None = None
    if reach:
        days = {end: getattr(reach, end) for end in ("earliest", "expected", "latest")}
        forecast = {"limit": reach.limit, **{end: day_after(trail, n) for end, n in days.items()}}
    return {
        "months": advice.months,
        "ground": advice.ground,
        "reasons": reasons(trail),
        "fit": fit
        and {
            "slope": fit.slope * YEAR,
            "slope_U": fit.slope_width * YEAR,
            "significant": fit.is_significant,
            "birge_ratio": fit.birge,
            "dof": fit.dof,
        },
        "forecast": forecast,
    }
