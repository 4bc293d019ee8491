from django.urls import include, path
from rest_framework.routers import SimpleRouter

from instruments.api import register
from instruments.api.methods import MethodViewSet
from instruments.api.sessions import SessionViewSet
from instruments.archiving.pages import archive
from instruments.authorisations import pages as authorisations
from instruments.authorisations.api import AuthorisationsView
from instruments.invitations import pages as invitations
from instruments.invitations.api import InvitationViewSet
from instruments.models import Customer, Device, Standard
from instruments.pages import (
    customers,
    devices,
    methods,
    orders,
    outside,
    sessions,
    standards,
    traceability,
)
from instruments.upkeep import pages as upkeep
from instruments.upkeep.api import IntermediateCheckViewSet, OutageViewSet

pages = [
    path("customers/", customers.customers, name="customers"),
    path("customers/options/", customers.offered, name="customer-options"),
    path("customers/add/", customers.edit, name="customer-add"),
    path("customers/<int:pk>/", customers.detail, name="customer"),
    path("customers/<int:pk>/edit/", customers.edit, name="customer-edit"),
    path("customers/<int:pk>/archive/", archive, {"model": Customer}, name="customer-archive"),
    path("devices/<int:pk>/archive/", archive, {"model": Device}, name="device-archive"),
    path("customers/<int:pk>/users/invite/", invitations.invite, name="customer-invite"),
    path("invitations/<int:pk>/withdraw/", invitations.withdraw, name="invitation-withdraw"),
    path("accounts/invitation/<slug:token>/", invitations.accept, name="invitation"),
    path("devices/options/", devices.offered, name="device-options"),
    path("devices/add/", devices.edit, name="device-add"),
    path("devices/<int:pk>/edit/", devices.edit, name="device-edit"),
    path("devices/<int:pk>/outside/add/", outside.add, name="outside-add"),
    path("devices/outside/<int:pk>/", outside.edit, name="outside-edit"),
    path("devices/outside/<int:pk>/remove/", outside.remove, name="outside-remove"),
    path("devices/outside/<int:pk>/scan/", outside.scan, name="outside-scan"),
    path("orders/", orders.orders, name="orders"),
    path("orders/add/", orders.edit, name="order-add"),
    path("orders/<int:pk>/edit/", orders.edit, name="order-edit"),
    path("orders/<int:pk>/assign/", orders.assign, name="order-assign"),
    path("orders/<int:pk>/hand-back/", orders.hand_back, name="order-hand-back"),
    path("standards/", standards.standards, name="standards"),
    path("standards/add/", standards.edit, name="standard-add"),
    path("standards/<int:pk>/", standards.detail, name="standard"),
    path("standards/<int:pk>/edit/", standards.edit, name="standard-edit"),
    path("standards/<int:pk>/certificates/add/", traceability.add, name="traceability-add"),
    path("standards/certificates/<int:pk>/", traceability.edit, name="traceability-edit"),
    path("standards/certificates/<int:pk>/scan/", traceability.scan, name="traceability-scan"),
    path("standards/<int:pk>/archive/", archive, {"model": Standard}, name="standard-archive"),
    path("standards/<int:pk>/checks/add/", upkeep.add_check, name="check-add"),
    path("standards/<int:pk>/outages/add/", upkeep.add_outage, name="outage-add"),
    path("standards/outages/<int:pk>/", upkeep.edit_outage, name="outage-edit"),
    path("lab/authorisations/", authorisations.matrix, name="authorisations"),
    path("lab/people/<int:pk>/authorisations/", authorisations.edit, name="authorisations-edit"),
    path("methods/", methods.methods, name="methods"),
    path("methods/<slug:code>/", methods.detail, name="method"),
    path("methods/<slug:code>/edit/", methods.edit, name="method-edit"),
    path("methods/<slug:code>/scope/", methods.edit_scope, name="method-scope"),
    path("sessions/", sessions.sessions, name="sessions"),
    path("sessions/add/", sessions.start, name="session-add"),
    path("sessions/<int:pk>/", include("instruments.form.urls")),
]

router = SimpleRouter()
router.register("customers", register.CustomerViewSet)
router.register("invitations", InvitationViewSet)
router.register("outside-calibrations", register.OutsideCalibrationViewSet)
router.register("orders", register.OrderViewSet)
router.register("standards", register.StandardViewSet)
router.register("traceability-certificates", register.TraceabilityViewSet)
router.register("intermediate-checks", IntermediateCheckViewSet)
router.register("outages", OutageViewSet)
router.register("methods", MethodViewSet)
router.register("sessions", SessionViewSet)
api = [
    *router.urls,
    path("people/<int:pk>/authorisations/", AuthorisationsView.as_view(), name="authorisations"),
]
