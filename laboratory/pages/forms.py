"""Forms gather what was typed and hand it to an action, whose refusal they show at its field."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from http import HTTPStatus
from typing import Any

from django import forms
from django.contrib import messages
from django.db import models, transaction
from django.forms.renderers import TemplatesSetting
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from laboratory.models import AuditEvent, User
from laboratory.models.base import Row, locked
from laboratory.pages.context import Request
from laboratory.pages.pickers import offer_visible
from laboratory.refusals import Forbidden, Refusal, Stale


class Renderer(TemplatesSetting):
    form_template_name = "parts/forms/form.html"
    field_template_name = "parts/forms/field.html"


class DateInput(forms.DateInput):
    input_type = "date"


def form_field(field: models.Field[Any, Any], **options: Any) -> forms.Field | None:
    if isinstance(field, models.DateField):
        options.setdefault("widget", DateInput(attrs={"max": "9999-12-31"}))
    if isinstance(field, models.TextField):
        options.setdefault("widget", forms.Textarea(attrs={"rows": 3}))
    return field.formfield(**options)


class RowForm(forms.ModelForm[Row]):
    """The form of one row. It knows how long the row's history was when the form was opened."""

    events_seen = forms.IntegerField(widget=forms.HiddenInput, required=False)

    class Meta:
        formfield_callback = form_field

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["events_seen"] = self._events()
        self.user = user
        offer_visible(self, user)

    def _events(self) -> int:
        return AuditEvent.objects.about(self.instance).count() if self.instance.pk else 0

    def _post_clean(self) -> None:
        """Leaves the row untouched: the action sets its values and checks them."""

    def values(self) -> dict[str, Any]:
        """What the action is given."""
        return {name: value for name, value in self.cleaned_data.items() if name != "events_seen"}

    def refuse_if_stale(self) -> None:
        seen = self.cleaned_data["events_seen"]
        if seen is None or self.instance._state.adding:
            return
        locked(self.instance)
        if seen != (events := self._events()):
            self.data = self.data.copy()  # type: ignore[attr-defined]
            self.data["events_seen"] = events
            raise Stale(
                _(
                    "Someone else changed this while you were editing. Look at their change in "
                    "another tab; saving again replaces it with what is shown here."
                ),
                code="stale",
            )

    def show(self, path: str, message: str) -> None:
        self.add_error(path if path in self.fields else None, message)


class ScannedForm(RowForm[Row]):
    """With a scan, which stays as it is unless another is chosen."""

    scan = forms.FileField(
        label=gettext_lazy("Scan"),
        required=False,
        widget=forms.FileInput({"accept": "application/pdf,image/png,image/jpeg"}),
        help_text=gettext_lazy("A PDF, PNG or JPEG file of at most 20 MB."),
    )

    def values(self) -> dict[str, Any]:
        return {name: value for name, value in super().values().items() if value or name != "scan"}


class SeenForm(forms.Form):
    """A person signs, or acts on, the revision that was on their screen."""

    revision = forms.IntegerField(widget=forms.HiddenInput)


class ReasonForm(forms.Form):
    reason = forms.CharField(label=gettext_lazy("Reason"), widget=forms.Textarea({"rows": 3}))


@contextmanager
def refusals_shown_on(form: forms.BaseForm) -> Iterator[None]:
    try:
        yield
    except Forbidden:
        raise  # nothing typed into the form can mend that
    except Refusal as refusal:
        if not refusal.problems:
            form.add_error(None, refusal.message)
        for problem in refusal.problems:
            path, message = problem["path"], problem["message"]
            if isinstance(form, RowForm):
                form.show(path, message)
            else:
                form.add_error(path if path in form.fields else None, message)


def posted(request: Request) -> dict[str, Any]:
    """A form's arguments: bound after a POST, and empty before."""
    return {"data": request.POST, "files": request.FILES} if request.method == "POST" else {}


def form_page(
    request: Request, form: forms.BaseForm, template: str = "form.html", **context: Any
) -> HttpResponse:
    status = HTTPStatus.BAD_REQUEST if form.is_bound else HTTPStatus.OK
    return render(request, template, {"form": form, **context}, status=status)


def edit_page(
    request: Request,
    form_class: type[RowForm[Row]],
    row: Row,
    save: Callable[[User, Row, Mapping[str, Any]], Row],
    template: str = "form.html",
    then: str = "",
    **context: Any,
) -> HttpResponse:
    """Shows a row's form, saves it through its action, and goes to `then` or the row's page."""
    request.user.require_staff()
    initial = request.GET.dict() if row._state.adding else {}
    form = form_class(**posted(request), instance=row, initial=initial, user=request.user)
    if form.is_valid():
        with refusals_shown_on(form):
            with transaction.atomic():
                form.refuse_if_stale()
                saved = save(request.user, row, form.values())
            messages.success(request, _("Saved."))
            return redirect(then or saved.get_absolute_url())  # type: ignore[attr-defined]
    return form_page(request, form, template, **context)
