from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from certificates.reviewing.history import KINDS, History
from laboratory.api.base import caller
from laboratory.history import Change, Entry
from laboratory.models import AuditEvent


class ChangeSerializer(serializers.Serializer[Change]):
    path = serializers.CharField(help_text="The field or cell, dotted and counted from 0.")
    name = serializers.CharField(help_text="The same in words.")
    old = serializers.CharField()
    new = serializers.CharField()


class EventSerializer(serializers.Serializer[Entry]):
    about = serializers.CharField()
    at = serializers.DateTimeField()
    actor = serializers.IntegerField(source="event.actor_id", allow_null=True)
    actor_name = serializers.CharField(source="who", help_text="Empty for a worker or a command.")
    action = serializers.CharField(source="event.action")
    changes = ChangeSerializer(many=True)
    reason = serializers.CharField()
    hash = serializers.CharField(source="event.hash")


class HistoryView(generics.GenericAPIView[AuditEvent]):
    queryset = AuditEvent.objects.none()
    serializer_class = EventSerializer  # type: ignore[assignment]

    @extend_schema(
        operation_id="history_list",
        parameters=[OpenApiParameter("kind", str, OpenApiParameter.PATH, enum=list(KINDS))],
        responses=EventSerializer(many=True),
    )
    def get(self, request: Request, kind: str, pk: int) -> Response:
        """Who did what to one thing, newest first. The lab's id is 1."""
        history = History.of(caller(request), kind, pk)
        entries = history.told(self.paginate_queryset(history.events) or [])
        return self.get_paginated_response(EventSerializer(entries, many=True).data)  # type: ignore[arg-type]
