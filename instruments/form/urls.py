from django.urls import path

from instruments.form import views

urlpatterns = [
    path("edit/", views.edit, name="session-edit"),
    path("edit/calculate/", views.calculate),
    path("edit/save/", views.save),
    path("edit/rows/", views.change_rows),
    path("edit/device/", views.choose_device),
    path("edit/submit/", views.submit),
]
