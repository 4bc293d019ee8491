from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import permissions, views
from rest_framework.request import Request
from rest_framework.response import Response

from instruments.methods.checking import json_schema


class MethodSchemaView(views.APIView):
    permission_classes = [permissions.AllowAny]  # a text editor fetches it, and has no token

    @extend_schema(responses=OpenApiTypes.OBJECT)
    def get(self, request: Request) -> Response:
        """The JSON Schema of a method file. It says nothing of this lab."""
        return Response(json_schema())
