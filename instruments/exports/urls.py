from django.urls import path
from rest_framework.routers import SimpleRouter

from instruments.exports import views

pages = [path("sessions/<int:pk>/spreadsheet/", views.spreadsheet, name="session-spreadsheet")]

router = SimpleRouter()
router.register("sessions", views.SpreadsheetViewSet, basename="exported")
api = router.urls
