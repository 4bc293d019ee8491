from django.urls import path
from rest_framework.routers import SimpleRouter

from instruments.loggers import pages as views
from instruments.loggers.api import LoggerFileViewSet

pages = [
    path("sessions/<int:pk>/logger-files/", views.upload, name="logger-upload"),
    path("logger-files/<int:pk>/", views.scans, name="logger-file"),
    path("logger-files/<int:pk>/original/", views.download, name="logger-original"),
]

router = SimpleRouter()
router.register("logger-files", LoggerFileViewSet)
api = router.urls
