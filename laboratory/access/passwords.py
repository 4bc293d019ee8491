from django.contrib.auth.password_validation import MinimumLengthValidator
from django.utils.translation import gettext as _


class LongEnough(MinimumLengthValidator):
    """Django's own sentence for this has no Chinese."""

    def get_error_message(self) -> str:
        return _("A password needs at least %(length)d characters.") % {"length": self.min_length}
