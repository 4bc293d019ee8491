from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from instruments.actions.register import Archived, set_archived
from laboratory.api.base import Register, caller


class ArchivingRegister(Register[Archived]):
    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def archive(self, request: Request, pk: str) -> Response:
        """Takes it out of pickers, the pages' lists and recall. Nothing is deleted."""
        set_archived(caller(request), self.get_object(), True)
        return self.retrieve(request)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], url_path="bring-back")
    def bring_back(self, request: Request, pk: str) -> Response:
        set_archived(caller(request), self.get_object(), False)
        return self.retrieve(request)
