from drf_spectacular.utils import extend_schema
from rest_framework import serializers, views
from rest_framework.request import Request
from rest_framework.response import Response

from certificates.actions.approval import MOST_AT_ONCE, Outcome, approve_several
from instruments.models import Session
from laboratory.api.base import VisibleId, caller, valid
from laboratory.api.errors import ErrorSerializer
from laboratory.api.signing import ONE_TIME_CODE, ConfirmationSerializer
from laboratory.models import Role


class ShownSerializer(serializers.Serializer[None]):
    session = VisibleId(queryset=Session.objects.all())
    revision = serializers.IntegerField(help_text="The number in the session's ETag.")


class ApprovalsSerializer(ConfirmationSerializer):
    sessions = serializers.ListField(child=ShownSerializer(), min_length=1, max_length=MOST_AT_ONCE)


class OutcomeSerializer(serializers.Serializer[list[Outcome]]):
    session = serializers.IntegerField(source="session.pk")
    certificate = serializers.IntegerField(source="certificate.pk", allow_null=True)
    refusal = ErrorSerializer(allow_null=True)


class ApprovalsView(views.APIView):
    @extend_schema(
        request=ApprovalsSerializer,
        parameters=[ONE_TIME_CODE],
        responses=OutcomeSerializer(many=True),
    )
    def post(self, request: Request) -> Response:
        """Approves several sessions with one password. A refusal of one does not stop the rest."""
        caller(request).require(Role.APPROVER)
        values = valid(ApprovalsSerializer, request)
        shown = [(each["session"], each["revision"]) for each in values["sessions"]]
        outcomes = approve_several(caller(request), shown, values["password"])
        return Response(OutcomeSerializer(outcomes, many=True).data)
