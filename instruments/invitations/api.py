from django.utils.decorators import method_decorator
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from instruments.invitations import actions
from instruments.models import Customer
from laboratory.api.base import Readable, Serializer, VisibleId, caller, valid
from laboratory.api.routes import PersonSerializer
from laboratory.models import Invitation
from laboratory.pages.context import link_to
from laboratory.web.throttling import throttled


class InvitationSerializer(Serializer[Invitation]):
    class Meta:
        model = Invitation
        fields = ["id", "customer", "email", "invited_by", "expires_at", "closed_at"]
        read_only_fields = ["invited_by", "expires_at", "closed_at"]


class InvitingSerializer(InvitationSerializer):
    customer = VisibleId(queryset=Customer.objects.all())


class InvitedSerializer(InvitationSerializer):
    link = serializers.CharField(help_text="To hand over; blank if it went by e-mail.")

    class Meta(InvitationSerializer.Meta):
        fields = [*InvitationSerializer.Meta.fields, "link"]


class AcceptanceSerializer(serializers.Serializer[None]):
    token = serializers.CharField(help_text="The last part of the invitation's link.")
    name = serializers.CharField()
    username = serializers.CharField()
    password = serializers.CharField(write_only=True, trim_whitespace=False)


class InvitationViewSet(Readable[Invitation]):
    queryset = Invitation.objects.all()
    serializer_class = InvitationSerializer
    filterset_fields = ["customer"]

    @extend_schema(request=InvitingSerializer, responses={201: InvitedSerializer})
    def create(self, request: Request) -> Response:
        """Invites one user of a customer: by e-mail, if there is an address and a mail server."""
        caller(request).require_staff()
        values = valid(InvitingSerializer, request)
        invited = actions.invite(caller(request), **values)
        link = invited.path and link_to(request, invited.path)
        shown = self.get_serializer(invited.invitation).data
        return Response({**shown, "link": link}, status.HTTP_201_CREATED)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, pk: str) -> Response:
        invitation = actions.withdraw(caller(request), self.get_object())
        return Response(self.get_serializer(invitation).data)

    @extend_schema(request=AcceptanceSerializer, responses={201: PersonSerializer})
    @action(detail=False, methods=["post"], authentication_classes=[], permission_classes=[])
    @method_decorator(throttled)
    def accept(self, request: Request) -> Response:
        """Makes the invited person's account. It needs no API token."""
        values = valid(AcceptanceSerializer, request)
        person = actions.accept(values["token"], values)
        return Response(PersonSerializer(person).data, status.HTTP_201_CREATED)
