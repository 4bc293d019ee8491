from django.db import transaction

from certificates.signing import current_key, load_pkcs12, rotate_key
from laboratory import audit
from laboratory.models import Lab, Role, User
from laboratory.models.base import locked


@transaction.atomic
def load_signing_key(user: User, pkcs12: bytes, passphrase: str) -> None:
    user.require(Role.ADMINISTRATOR)
    lab = locked(Lab.current())
    load_pkcs12(pkcs12, passphrase)
    _note_new_key(user, lab, "key_loaded")


@transaction.atomic
def rotate_signing_key(user: User) -> None:
    """A new key from the lab's own authority. The old ones stay, to verify what they signed."""
    user.require(Role.ADMINISTRATOR)
    lab = locked(Lab.current())
    rotate_key(lab.name)
    _note_new_key(user, lab, "key_rotated")


def _note_new_key(user: User, lab: Lab, action: str) -> None:
    key = current_key()
    audit.append(user, lab, action, {"signing_key": (None, key and key.fingerprint)})
