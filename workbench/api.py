from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from laboratory.api.base import caller
from laboratory.models import Lab
from laboratory.refusals import Invalid
from uncertainty import BudgetError, evaluate

# A second or two of one core: 10⁷ trials of six inputs, or 4 × 10⁵ of two hundred.
MAX_DRAWS = 10**8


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
        try:
            result = evaluate(
                dict(request.data),
                round_up=Lab.current().round_up,
                translate=_,
                arrays=False,
                max_draws=MAX_DRAWS,
            )
        except BudgetError as error:
            message = _(error.template) % error.params
            raise Invalid(message, code=error.code, path=error.path) from error
        return Response(result)
