from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from instruments.invitations import actions
from instruments.models import Customer
from laboratory import mail
from laboratory.models import Invitation
from laboratory.models.credentials import INVITATION_DAYS
from laboratory.pages.access.fields import new_password_field, username_field
from laboratory.pages.access.sign_in import begin
from laboratory.pages.context import Request, link_to
from laboratory.pages.forms import form_page, posted, refusals_shown_on
from laboratory.web.throttling import throttled


class InvitationForm(forms.Form):
    email = forms.EmailField(label=_("Their e-mail"), required=False)


class AcceptanceForm(forms.Form):
    name = forms.CharField(label=_("Your full name"), max_length=60)
    username = username_field()
    password = new_password_field()


def invite(request: Request, pk: int) -> HttpResponse:
    customer = get_object_or_404(Customer.objects.visible_to(request.user), pk=pk)
    request.user.require_staff()
    form, link = InvitationForm(**posted(request)), ""
    if form.is_valid():
        with refusals_shown_on(form):
            path = actions.invite(request.user, customer, **form.cleaned_data).path
            if not path:
                messages.success(request, _("The invitation will be sent by e-mail."))
                return redirect("customer-invite", pk)
            form, link = InvitationForm(), link_to(request, path)
    waiting = Invitation.objects.visible_to(request.user).open().filter(customer=pk)
    return form_page(
        request,
        form,
        "instruments/invite.html",
        title=_("Invite a user"),
        customer=customer,
        link=link,
        days=INVITATION_DAYS,
        has_mail=mail.is_set_up(),
        invitations=waiting.select_related("invited_by").order_by("-pk"),
    )


@require_POST
def withdraw(request: Request, pk: int) -> HttpResponse:
    invitation = get_object_or_404(Invitation.objects.visible_to(request.user), pk=pk)
    actions.withdraw(request.user, invitation)
    messages.success(request, _("The invitation's link no longer works."))
    return redirect("customer-invite", invitation.customer)


@login_not_required
@throttled
def accept(request: Request, token: str) -> HttpResponse:
    customer = actions.customer_of(actions.opened_by(token))
    form = AcceptanceForm(**posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            begin(request, actions.accept(token, form.cleaned_data))
            return redirect("home")
    return form_page(
        request,
        form,
        "laboratory/access/door.html",
        title=_("Make your account"),
        intro=_("You will see the devices and calibration certificates of %(customer)s.")
        % {"customer": customer.name},
        button=_("Make the account"),
    )
