from django.urls import path
from rest_framework.routers import SimpleRouter

from labcal.authoring import pages as views
from labcal.authoring.api import MethodDraftViewSet

pages = [
    path("methods/drafts/<int:pk>/", views.edit, name="method-draft"),
    path("methods/drafts/<int:pk>/preview/", views.preview, name="method-draft-preview"),
    path("methods/drafts/<int:pk>/save/", views.save, name="method-draft-save"),
    path("methods/drafts/<int:pk>/branch/", views.branch, name="method-draft-branch"),
    path("methods/drafts/<int:pk>/discard/", views.discard, name="method-draft-discard"),
    path("methods/drafts/<int:pk>/approve/", views.approve, name="method-draft-approve"),
]

router = SimpleRouter()
router.register("method-drafts", MethodDraftViewSet)
api = router.urls
