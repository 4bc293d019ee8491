from django.urls import path, re_path
from rest_framework.routers import SimpleRouter

from instruments.registers import pages as views
from instruments.registers.api import RegisterImportViewSet

REGISTER = r"^imports/(?P<register>customers|devices|standards)"

pages = [
    re_path(rf"{REGISTER}/$", views.upload, name="register-upload"),
    re_path(rf"{REGISTER}/template/$", views.template, name="register-template"),
    path("imports/<int:pk>/", views.detail, name="register-import"),
    path("imports/<int:pk>/confirm/", views.confirm, name="register-confirm"),
    path("imports/<int:pk>/retry/", views.retry, name="register-retry"),
]

router = SimpleRouter()
router.register("register-imports", RegisterImportViewSet)
api = router.urls
