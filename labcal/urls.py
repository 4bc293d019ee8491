from django.urls import include, path
from django.views.decorators.cache import cache_page
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

import certificates.drift.urls
import certificates.urls
import instruments.authoring.urls
import instruments.exports.urls
import instruments.loggers.urls
import instruments.registers.urls
import instruments.urls
import labcal.authoring.urls
import labcal.operations.urls
import laboratory.urls
import workbench.urls
from labcal.api.register import router
from labcal.api.validation import ValidationReport
from labcal.pages import (
    devices,
    errors,
    first_run,
    health,
    home,
    orders,
    portal,
    search,
    validation,
)

APPS = (
    laboratory.urls,
    instruments.authoring.urls,
    labcal.authoring.urls,
    instruments.exports.urls,
    instruments.loggers.urls,
    instruments.registers.urls,
    instruments.urls,
    certificates.drift.urls,
    certificates.urls,
    workbench.urls,
    labcal.operations.urls,
)

api = [
    # It takes a second to draw, and anyone may ask for it.
    path("schema/", cache_page(600)(SpectacularAPIView.as_view()), name="schema"),
    path("docs/", SpectacularSwaggerSplitView.as_view(url_name="api:schema"), name="docs"),
    *(route for app in APPS for route in app.api),
    *router.urls,
    path("validation-report/", ValidationReport.as_view(), name="validation-report"),
]

urlpatterns = [
    path("", home.home, name="home"),
    path("search/", search.search, name="search"),
    path("devices/", devices.devices, name="devices"),
    path("devices/<int:pk>/", devices.detail, name="device"),
    path("orders/<int:pk>/", orders.detail, name="order"),
    path("orders/<int:pk>/receipt/", orders.receipt, name="order-receipt"),
    path("customers/<int:pk>/zip/", portal.bundle, name="customer-zip"),
    path("lab/validation/", validation.report, name="validation-report"),
    path("first-run/<slug:token>/", first_run.first_run, name="first-run"),
    path("healthz", health.health, name="health"),
    *(page for app in APPS for page in app.pages),
    path("api/v1/", include((api, "api"))),
]

handler400 = errors.bad_request
handler404 = errors.not_found
handler500 = errors.server_error
