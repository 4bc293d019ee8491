from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers, views
from rest_framework.request import Request
from rest_framework.response import Response

from labcal.backup import LastBackup
from labcal.operations.jobs import retry_failed
from labcal.operations.status import Queue, Status, Work, status_for
from laboratory.api.base import caller


class QueueSerializer(serializers.Serializer[Queue]):
    name = serializers.CharField()
    messages = serializers.IntegerField(allow_null=True, help_text="Null if the broker is down.")
    workers = serializers.ListField(child=serializers.CharField())


class FailureSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    failure = serializers.CharField()


class WorkSerializer(serializers.Serializer[Work]):
    name = serializers.CharField()
    owed = serializers.IntegerField()
    failed = serializers.IntegerField()
    failures = FailureSerializer(many=True, help_text="The ten oldest.")


class LastBackupSerializer(serializers.Serializer[LastBackup]):
    at = serializers.DateTimeField()
    file = serializers.CharField()
    size = serializers.IntegerField(help_text="In bytes.")
    encrypted = serializers.BooleanField()


class StatusSerializer(serializers.Serializer[Status]):
    queues = QueueSerializer(many=True)
    work = WorkSerializer(many=True)
    mail_given_up = serializers.IntegerField()
    last_backup = LastBackupSerializer(allow_null=True)


class StatusView(views.APIView):
    @extend_schema(responses=StatusSerializer)
    def get(self, request: Request) -> Response:
        """The workers, the work that is owed, and the last backup, for an administrator."""
        return Response(StatusSerializer(status_for(caller(request))).data)


class RetryView(views.APIView):
    @extend_schema(request=None, responses=StatusSerializer)
    def post(self, request: Request) -> Response:
        """Tries at once all the work that has failed."""
        retry_failed(caller(request))
        return Response(StatusSerializer(status_for(caller(request))).data)
