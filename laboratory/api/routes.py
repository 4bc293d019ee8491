from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.decorators import action
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response

from laboratory.actions import resets, second_factor
from laboratory.actions.lab import save_lab
from laboratory.actions.people import lift_lockout
from laboratory.api.base import Readable, Serializer, caller, valid
from laboratory.api.signing import ONE_TIME_CODE, ConfirmationSerializer
from laboratory.models import Lab, Mail, Role, User
from laboratory.pages.context import link_to


class LinkSerializer(serializers.Serializer[None]):
    link = serializers.CharField()


class LabSerializer(Serializer[Lab]):
    class Meta:
        model = Lab
        exclude = ["id", *Lab.IMAGES]


class LabView(generics.RetrieveUpdateAPIView[Lab]):
    """The lab's profile and rules. An administrator may change them."""

    serializer_class = LabSerializer

    def get_object(self) -> Lab:
        user = caller(self.request)
        user.require_staff()
        if self.request.method not in SAFE_METHODS:
            user.require(Role.ADMINISTRATOR)
        return Lab.current()

    def perform_update(self, serializer: serializers.BaseSerializer[Any]) -> None:
        user = caller(self.request)
        serializer.instance = save_lab(user, self.get_object(), serializer.validated_data)


class PersonSerializer(Serializer[User]):
    roles = serializers.ListField(child=serializers.ChoiceField(Role.choices), read_only=True)

    class Meta:
        model = User
        fields = ["id", "username", "name", "post", "roles", "is_active"]


class PersonViewSet(Readable[User]):
    """Who the ids of people stand for."""

    queryset = User.objects.all()
    serializer_class = PersonSerializer

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def unlock(self, request: Request, pk: str) -> Response:
        """Lifts a lockout."""
        lift_lockout(caller(request), person := self.get_object())
        return Response(self.get_serializer(person).data)

    @extend_schema(
        request=ConfirmationSerializer, responses=LinkSerializer, parameters=[ONE_TIME_CODE]
    )
    @action(detail=True, methods=["post"], url_path="reset-link")
    def reset_link(self, request: Request, pk: str) -> Response:
        """A link at which this person chooses a new password."""
        path = resets.hand_over(*self._confirmed(request))
        return Response({"link": link_to(request, path)})

    @extend_schema(request=ConfirmationSerializer, parameters=[ONE_TIME_CODE])
    @action(detail=True, methods=["post"], url_path="reset-two-step")
    def reset_second_factor(self, request: Request, pk: str) -> Response:
        """Turns off this person's two-step sign-in, and ends their sign-ins and tokens."""
        second_factor.reset(*self._confirmed(request))
        return self.retrieve(request)

    def _confirmed(self, request: Request) -> tuple[User, User, str]:
        user, person = caller(request), self.get_object()
        user.require(Role.ADMINISTRATOR)
        return user, person, valid(ConfirmationSerializer, request)["password"]


class MailSerializer(Serializer[Mail]):
    state = serializers.CharField(help_text="waiting, sent or failed.")

    class Meta:
        model = Mail
        fields = ["id", "recipient", "subject", "state", "created_at", "failure"]


class MailViewSet(Readable[Mail]):
    """What LabCal has written by e-mail, for an administrator."""

    queryset = Mail.objects.all()
    serializer_class = MailSerializer
    filterset_fields = ["state"]
