from django.http import FileResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from instruments.models import Session
from laboratory.api.base import PDF, Register, Serializer, Visible, caller
from laboratory.models import Lab
from uncertainty import evaluate
from workbench.actions import run_again, save_budget
from workbench.evaluation import MAX_DRAWS, refused_by_field
from workbench.models import Budget
from workbench.report import budget_report, record_report


class EvaluateBudget(APIView):
    @extend_schema(
        operation_id="budgets_evaluate", request=OpenApiTypes.OBJECT, responses=OpenApiTypes.OBJECT
    )
    def post(self, request: Request) -> Response:
        """Evaluates an uncertainty budget as `labcal budget` does, and stores nothing.

        A Monte Carlo run that would take more than a few seconds is refused, with the number of
        trials that this budget may have.
        """
        caller(request).require_staff()
        with refused_by_field():
            result = evaluate(
                dict(request.data),
                round_up=Lab.current().round_up,
                translate=_,
                arrays=False,
                max_draws=MAX_DRAWS,
            )
        return Response(result)


class BudgetSerializer(Serializer[Budget]):
    class Meta:
        model = Budget
        read_only_fields = ["saved_by", "saved_at", "result", "progress", "failure"]
        fields = ["id", "number", *Budget.TYPED, *read_only_fields]


class BudgetViewSet(Register[Budget]):
    """Saved budgets. While a worker has a long run, `result` lacks its `monte_carlo`."""

    queryset = Budget.objects.all()
    serializer_class = BudgetSerializer
    save = save_budget

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def retry(self, request: Request, pk: str) -> Response:
        """Hands a run that failed, or still waits, to a worker again."""
        return Response(self.get_serializer(run_again(caller(request), self.get_object())).data)

    @extend_schema(responses=PDF)
    @action(detail=True)
    def report(self, request: Request, pk: str) -> FileResponse:
        """The uncertainty evaluation report (测量不确定度评定报告)."""
        return budget_report(caller(request), self.get_object())


class RecordReportViewSet(Visible[Session]):
    queryset = Session.objects.with_standards()

    @extend_schema(responses=PDF)
    @action(detail=True)
    def report(self, request: Request, pk: str) -> FileResponse:
        """The uncertainty evaluation report (测量不确定度评定报告)."""
        return record_report(caller(request), self.get_object())
