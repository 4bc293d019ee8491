from collections.abc import Iterator
from io import BytesIO
from typing import Any

from django import forms
from django.http import FileResponse, Http404, HttpResponse
from django.utils.translation import gettext_lazy as _

from laboratory import files
from laboratory.actions.lab import save_lab
from laboratory.models import Lab, Role
from laboratory.pages.context import Request
from laboratory.pages.forms import RowForm, edit_page

IMAGE_HELP = {
    "logo": _("A PNG or JPEG file, for the cover."),
    "seal": _("A PNG file with a clear background. Without one, LabCal draws a seal."),
    "accreditation_mark": _("Only if your lab is entitled to use one."),
}


class LabForm(RowForm[Lab]):
    class Meta(RowForm.Meta):
        model = Lab
        exclude = Lab.IMAGES

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in Lab.IMAGES:
            self.fields[name] = forms.FileField(
                label=Lab._meta.get_field(name).verbose_name,  # type: ignore[union-attr]
                help_text=IMAGE_HELP[name],
                required=False,
                widget=forms.FileInput({"accept": "image/png,image/jpeg"}),
            )
            self.fields[f"remove_{name}"] = forms.BooleanField(label=_("Remove"), required=False)

    def images(self) -> Iterator[tuple[str, forms.BoundField, forms.BoundField | None]]:
        for name in Lab.IMAGES:
            yield name, self[name], self[f"remove_{name}"] if getattr(self.instance, name) else None

    def values(self) -> dict[str, Any]:
        values = super().values()
        for name in Lab.IMAGES:
            upload, remove = values.pop(name), values.pop(f"remove_{name}")
            if upload or remove:
                values[name] = upload or ""
        return values


def edit(request: Request) -> HttpResponse:
    request.user.require(Role.ADMINISTRATOR)
    lab = Lab.current()
    return edit_page(request, LabForm, lab, save_lab, "laboratory/lab.html", title=_("Lab profile"))


def image(request: Request, name: str) -> FileResponse:
    request.user.require(Role.ADMINISTRATOR)
    if name not in Lab.IMAGES or not (stored := getattr(Lab.current(), name)):
        raise Http404
    return FileResponse(BytesIO(files.original(stored, stored)), content_type="image/png")
