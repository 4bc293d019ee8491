import django_tables2 as tables
from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _

from laboratory import mail
from laboratory.models import Mail, Role
from laboratory.pages.context import Request
from laboratory.pages.lists import Search, list_page


class MailTable(tables.Table):
    created_at = tables.DateTimeColumn(short=False)
    recipient = tables.Column()
    subject = tables.Column()
    state = tables.Column()
    failure = tables.Column()


class MailFilter(Search):
    class Meta:
        model = Mail
        fields = ["q", "state"]


def outbox(request: Request) -> HttpResponse:
    request.user.require(Role.ADMINISTRATOR)
    return list_page(
        request,
        Mail.objects.visible_to(request.user),
        MailTable,
        MailFilter,
        "laboratory/outbox.html",
        title=_("Outbox"),
        empty=_("No e-mail has been written yet."),
        has_mail=mail.is_set_up(),
    )
