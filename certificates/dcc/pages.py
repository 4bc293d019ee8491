from django.http import FileResponse
from django.shortcuts import get_object_or_404

from certificates import documents
from certificates.models import Certificate
from laboratory.pages.context import Request


def download(request: Request, pk: int) -> FileResponse:
    certificate = get_object_or_404(Certificate.objects.visible_to(request.user), pk=pk)
    return documents.certificate_dcc(request.user, certificate)
