from django.urls import path

from instruments.invitations import pages

urlpatterns = [
    path("customers/<int:pk>/users/invite/", pages.invite, name="customer-invite"),
    path("invitations/<int:pk>/withdraw/", pages.withdraw, name="invitation-withdraw"),
    path("accounts/invitation/<slug:token>/", pages.accept, name="invitation"),
]
