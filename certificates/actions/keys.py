from django.db import transaction

from certificates.signing import current_key, load_pkcs12
from laboratory import audit
from laboratory.models import Lab, Role, User
from laboratory.models.base import locked


@transaction.atomic
def load_signing_key(user: User, pkcs12: bytes, passphrase: str) -> None:
    user.require(Role.ADMINISTRATOR)
    lab = locked(Lab.current())
    load_pkcs12(pkcs12, passphrase)
    key = current_key()
    audit.append(user, lab, "key_loaded", {"signing_key": (None, key and key.fingerprint)})
