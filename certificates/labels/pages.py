from django import forms
from django.http import HttpResponseBase
from django.utils.translation import gettext_lazy as _

from certificates.labels.choosing import asked_for, labels_pdf
from certificates.labels.printing import ON_A_SHEET, Paper
from laboratory.pages.context import Request
from laboratory.pages.forms import form_page, posted


class PaperForm(forms.Form):
    paper = forms.ChoiceField(label=_("Paper"), choices=Paper.choices)
    start = forms.IntegerField(
        label=_("First free label of the sheet"),
        min_value=1,
        max_value=ON_A_SHEET,
        initial=1,
        help_text=_(
            "For an A4 sheet that is partly used. Count along the rows, from the top left."
        ),
    )


def labels(request: Request) -> HttpResponseBase:
    chosen = asked_for(request.user, request)
    form = PaperForm(**posted(request), initial={"paper": request.session.get("label_paper")})
    if form.is_valid():
        request.session["label_paper"] = form.cleaned_data["paper"]
        return labels_pdf(request.user, chosen, **form.cleaned_data)
    return form_page(
        request,
        form,
        "certificates/labels.html",
        title=_("Print labels"),
        intro=_("Print the PDF at its actual size, not scaled to fit the page."),
        button=_("Download the PDF"),
        chosen=chosen,
    )
