from django.contrib.auth.decorators import login_not_required
from django.urls import path
from django.views.i18n import set_language
from rest_framework.routers import SimpleRouter

from laboratory.api.routes import LabView, MailViewSet, PersonViewSet
from laboratory.api.tokens import TokenViewSet
from laboratory.pages import lab, outbox, people
from laboratory.pages.access import account, rescue, resets, second_factor, sign_in

pages = [
    path("accounts/login/", sign_in.sign_in, name="login"),
    path("accounts/login/code/", sign_in.second_step, name="login-code"),
    path("accounts/logout/", sign_in.sign_out, name="logout"),
    path("accounts/reset/", resets.forgotten, name="password-forgotten"),
    path("accounts/reset/<int:pk>/<slug:token>/", resets.reset, name="password-reset"),
    path("accounts/language/", login_not_required(set_language), name="set_language"),
    path("accounts/me/", account.account, name="account"),
    path("accounts/me/tokens/", account.add_token, name="token-add"),
    path("accounts/me/two-step/on/", second_factor.turn_on, name="second-factor-on"),
    path("accounts/me/two-step/off/", second_factor.turn_off, name="second-factor-off"),
    path("accounts/tokens/<int:pk>/revoke/", account.revoke_token, name="token-revoke"),
    path("lab/", lab.edit, name="lab-edit"),
    path("lab/images/<slug:name>/", lab.image, name="lab-image"),
    path("lab/outbox/", outbox.outbox, name="outbox"),
    path("lab/people/", people.people, name="people"),
    path("lab/people/add/", people.edit, name="person-add"),
    path("lab/people/<int:pk>/", people.edit, name="person-edit"),
    path("lab/people/<int:pk>/access/", rescue.access, name="person-access"),
    path("lab/people/<int:pk>/unlock/", rescue.unlock, name="person-unlock"),
    path("lab/people/<int:pk>/reset-link/", rescue.reset_link, name="person-reset-link"),
    path(
        "lab/people/<int:pk>/reset-two-step/",
        rescue.reset_second_factor,
        name="person-reset-second-factor",
    ),
]

router = SimpleRouter()
router.register("people", PersonViewSet)
router.register("tokens", TokenViewSet)
router.register("outbox", MailViewSet)
api = [
    path("lab/", LabView.as_view(), name="lab"),
    *router.urls,
]
