from django.urls import URLPattern, path

from certificates.dcc.pages import download

pages = [path("certificates/<int:pk>/dcc/", download, name="certificate-dcc")]
api: list[URLPattern] = []  # it is an action of `CertificateViewSet`, beside the PDF
