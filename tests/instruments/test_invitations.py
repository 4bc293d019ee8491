import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from rest_framework.test import APIClient

from instruments.invitations.actions import invite
from laboratory.actions.people import save_person
from laboratory.models import Invitation, User
from tests.bench import PASSWORD
from tests.doors import link_in, trail

CHOSEN = {"name": "Guest", "username": "guest", "password": PASSWORD}


def test_a_link_makes_one_user_of_that_customer_with_no_role(client, calibrator, device, pages):
    page = reverse("customer-invite", args=[device.customer_id])
    link = pages(calibrator).post(page).context["link"]
    assert link.split("/")[-2] not in str(Invitation.objects.values().get())

    client.post(link, CHOSEN | {"is_administrator": "on"})

    guest = User.objects.get(username="guest")
    assert (guest.customer_account.customer, guest.roles) == (device.customer, [])
    assert client.get(device.get_absolute_url()).status_code == 200
    assert Client().post(link, CHOSEN | {"username": "second"}).status_code == 404
    assert trail(device.customer)[-2:] == ["invited", "account_added"]


def test_with_a_mail_server_the_link_is_mailed_and_not_shown(calibrator, customer, mailbox, api):
    order = {"customer": customer.pk, "email": "guest@example.com"}
    made = api(calibrator).post("/api/v1/invitations/", order).json()
    assert (made["link"], made["customer"]) == ("", customer.pk)
    token = link_in(mailbox.collect()[0]).split("/")[-2]

    accepted = APIClient().post("/api/v1/invitations/accept/", CHOSEN | {"token": token})

    assert accepted.status_code == 201
    assert User.objects.get(username="guest").email == "guest@example.com"


@pytest.mark.parametrize(
    ("field", "value"), [("username", "ADMIN"), ("username", "a b"), ("password", "123")]
)
def test_a_refused_choice_leaves_the_link_usable(client, admin, customer, field, value):
    link = invite(admin, customer).path

    assert list(client.post(link, CHOSEN | {field: value}).context["form"].errors) == [field]
    assert client.post(link, CHOSEN).url == "/"


@pytest.mark.parametrize("cause", ["expiry", "withdrawal", "the inviter's deactivation"])
def test_a_link_is_void_after(cause, client, admin, calibrator, customer, api):
    invited = invite(calibrator, customer)

    if cause == "expiry":
        Invitation.objects.update(expires_at=timezone.now())
    elif cause == "withdrawal":
        api(admin).post(f"/api/v1/invitations/{invited.invitation.pk}/withdraw/")
    else:
        save_person(admin, calibrator, {"is_active": False})

    assert client.post(invited.path, CHOSEN).status_code == 404


def test_a_customers_user_neither_invites_nor_sees_invitations(admin, owner, customer, pages, api):
    invite(admin, customer)

    assert pages(owner).post(reverse("customer-invite", args=[customer.pk])).status_code == 403
    assert api(owner).post("/api/v1/invitations/", {"customer": customer.pk}).status_code == 403
    assert api(owner).get("/api/v1/invitations/").json()["results"] == []
