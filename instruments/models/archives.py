from django.db import models
from django.utils.translation import gettext_lazy as _

from laboratory.models.base import Searchable


class Archivable(Searchable):
    """Never deleted, since a certificate may depend on it. Its queryset has `in_use()`."""

    archived_on = models.DateField(_("Archived on"), null=True, editable=False)

    class Meta:
        abstract = True
