from django.urls import path

from instruments.authoring import pages as views
from instruments.authoring.api import MethodSchemaView

pages = [
    path("methods/drafts/add/", views.start, name="method-draft-add"),
    path("methods/<slug:code>/file/", views.export, name="method-file"),
    path("methods/<slug:code>/changes/", views.changes, name="method-changes"),
    path("methods/<slug:code>/retire/", views.retire, name="method-retire"),
]
api = [path("method-schema/", MethodSchemaView.as_view(), name="method-schema")]
