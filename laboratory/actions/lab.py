from collections.abc import Mapping
from typing import Any

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from laboratory import audit, files
from laboratory.actions.people import write_person
from laboratory.models import Lab, Role, User
from laboratory.refusals import WrongState


@transaction.atomic
def found_lab(profile: Mapping[str, Any], administrator: Mapping[str, Any]) -> User:
    """Gives an empty installation its lab and its first administrator."""
    if Lab.objects.exists():
        raise WrongState(_("This lab has already been set up. Sign in."), code="already_set_up")
    founder = write_person(None, User(is_administrator=True), administrator)
    audit.write(founder, Lab(pk=1), profile)
    return founder


def save_lab(user: User, lab: Lab, values: Mapping[str, Any]) -> Lab:
    """Changes the profile. An image is given as an uploaded file, or as "" to remove it."""
    user.require(Role.ADMINISTRATOR)
    images = {
        name: files.store_image(upload, name)
        for name, upload in values.items()
        if isinstance(upload, File)
    }
    return audit.write(user, lab, {**values, **images})
