from django.urls import path

from labcal.operations.api import RetryView, StatusView
from labcal.operations.pages import retry, status

pages = [
    path("lab/status/", status, name="status"),
    path("lab/status/retry/", retry, name="status-retry"),
]
api = [
    path("status/", StatusView.as_view(), name="status"),
    path("status/retry/", RetryView.as_view(), name="status-retry"),
]
