from django.urls import path
from rest_framework.routers import SimpleRouter

from certificates.drift import pages as views
from certificates.drift.api import ComparisonViewSet, DeviceDriftViewSet, StandardDriftViewSet

pages = [
    path("devices/<int:pk>/drift/", views.of_device, name="device-drift"),
    path("standards/<int:pk>/drift/", views.of_standard, name="standard-drift"),
]

router = SimpleRouter()
router.register("devices", DeviceDriftViewSet, basename="followed-device")
router.register("standards", StandardDriftViewSet, basename="followed-standard")
router.register("sessions", ComparisonViewSet, basename="compared")
api = router.urls
