from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, serializers, status, views
from rest_framework.request import Request
from rest_framework.response import Response

from certificates.actions import rotate_signing_key
from certificates.signing import KeyFacts, current_key
from laboratory.api.base import caller
from laboratory.models import Role


class KeySerializer(serializers.Serializer[KeyFacts]):
    subject = serializers.CharField()
    issuer = serializers.CharField()
    valid_from = serializers.DateTimeField()
    valid_until = serializers.DateTimeField()
    expires_soon = serializers.BooleanField()
    fingerprint = serializers.CharField(help_text="Its certificate's SHA-256.")


class SigningKeyView(views.APIView):
    @extend_schema(responses=KeySerializer)
    def get(self, request: Request) -> Response:
        """The key that signs new certificates."""
        caller(request).require(Role.ADMINISTRATOR)
        if (key := current_key()) is None:
            raise exceptions.NotFound
        return Response(KeySerializer(key).data)

    @extend_schema(request=None, responses={201: KeySerializer})
    def post(self, request: Request) -> Response:
        """Makes a new key under the lab's own root. Issued certificates still verify."""
        rotate_signing_key(caller(request))
        return Response(KeySerializer(current_key()).data, status.HTTP_201_CREATED)
