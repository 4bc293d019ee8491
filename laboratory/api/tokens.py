from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from laboratory.actions.people import create_own_token, revoke_token
from laboratory.api.base import Readable, Serializer, caller, valid
from laboratory.api.signing import ONE_TIME_CODE, ConfirmationSerializer
from laboratory.models import ApiToken
from laboratory.models.credentials import digest_of


class TokenSerializer(Serializer[ApiToken]):
    class Meta:
        model = ApiToken
        fields = ["id", "user", "name", "created_at", "expires_at", "revoked_at"]


class TokenOrderSerializer(ConfirmationSerializer):
    name = serializers.CharField()
    days = serializers.IntegerField(help_text="Until it expires.")


class NewTokenSerializer(TokenSerializer):
    token = serializers.CharField(help_text="It cannot be shown again.")

    class Meta(TokenSerializer.Meta):
        fields = [*TokenSerializer.Meta.fields, "token"]


class TokenViewSet(Readable[ApiToken]):
    """The caller's API tokens. An administrator sees everyone's."""

    queryset = ApiToken.objects.all()
    serializer_class = TokenSerializer

    @extend_schema(
        request=TokenOrderSerializer,
        responses={201: NewTokenSerializer},
        parameters=[ONE_TIME_CODE],
    )
    def create(self, request: Request) -> Response:
        """Makes a token for the caller."""
        token = create_own_token(caller(request), **valid(TokenOrderSerializer, request))
        shown = self.get_serializer(self.get_queryset().get(digest=digest_of(token))).data
        return Response({**shown, "token": token}, status.HTTP_201_CREATED)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def revoke(self, request: Request, pk: str) -> Response:
        return Response(self.get_serializer(revoke_token(caller(request), self.get_object())).data)
