from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.i18n import set_language
from rest_framework.routers import SimpleRouter

from laboratory.api.routes import LabView, PersonViewSet
from laboratory.pages import lab, people

sign_in = LoginView.as_view(
    template_name="laboratory/login.html", extra_context={"button": _("Sign in")}
)

pages = [
    path("accounts/login/", sign_in, name="login"),
    path("accounts/logout/", login_not_required(LogoutView.as_view()), name="logout"),
    path("accounts/language/", login_not_required(set_language), name="set_language"),
    path("accounts/me/", people.account, name="account"),
    path("accounts/me/tokens/", people.add_token, name="token-add"),
    path("lab/", lab.edit, name="lab-edit"),
    path("lab/images/<slug:name>/", lab.image, name="lab-image"),
    path("lab/people/", people.people, name="people"),
    path("lab/people/add/", people.edit, name="person-add"),
    path("lab/people/<int:pk>/", people.edit, name="person-edit"),
]

router = SimpleRouter()
router.register("people", PersonViewSet)
api = [path("lab/", LabView.as_view(), name="lab"), *router.urls]
