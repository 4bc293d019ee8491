import stat
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ed25519, rsa
from django.utils import timezone

from certificates.signing import (
    UnusableKey,
    check_key,
    current_key,
    ensure_key,
    keys,
    load_pkcs12,
    root_certificate_pem,
)
from laboratory.refusals import Invalid

from .authority import PASSPHRASE, ROOT, p12

ONLY_ENCIPHERS = x509.KeyUsage(False, False, True, False, False, False, False, False, False)
ONLY_SERVES = x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.SERVER_AUTH])


def why_unusable():
    with pytest.raises(UnusableKey) as caught:
        check_key()
    return caught.value.code


def test_a_new_lab_gets_a_key_from_its_own_root_readable_by_the_owner_only(key_dir):
    ensure_key("示例计量院")
    root = x509.load_pem_x509_certificate(root_certificate_pem())
    keys.signing_key().certificate.verify_directly_issued_by(root)
    assert current_key().subject == "CN=示例计量院,O=示例计量院"
    modes = {path.name: stat.S_IMODE(path.stat().st_mode) for path in key_dir.rglob("*")}
    assert modes == {"signing": 0o700, "authority.pem": 0o600, "0001.pem": 0o600}


@pytest.mark.parametrize("name", ["", "长" * 200, 'A, "B" + C=D'])
def test_any_name_gets_a_key(name):
    ensure_key(name)
    check_key()
    assert current_key().valid_until > timezone.now() + timedelta(days=3000)


def test_of_several_first_starts_at_once_all_end_with_the_same_key():
    together = Barrier(8)

    def start(number):
        together.wait()
        ensure_key(f"Lab {number}")
        return current_key(), root_certificate_pem()

    with ThreadPoolExecutor(8) as pool:
        assert len(set(pool.map(start, range(8)))) == 1
    assert len(keys.key_files()) == 1


def test_without_a_key_nothing_can_be_signed():
    assert current_key() is None
    assert why_unusable() == "key_missing"


def test_an_expired_key_is_shown_but_cannot_sign(monkeypatch):
    ensure_key("Lab")
    later = current_key().valid_until + timedelta(seconds=1)
    monkeypatch.setattr(timezone, "now", lambda: later)
    assert current_key().valid_until < later
    assert why_unusable() == "key_expired"


def test_a_damaged_key_is_refused_until_another_is_loaded():
    ensure_key("Lab")
    check_key()
    keys.key_file(1).write_text("damaged")
    assert why_unusable() == "key_unreadable"
    load_pkcs12(p12(), PASSPHRASE)
    check_key()


def test_a_key_folder_that_cannot_be_written_is_a_refusal(key_dir):
    key_dir.write_text("a file, where the folder should be")
    with pytest.raises(UnusableKey, match="cannot be stored"):
        ensure_key("Lab")


def test_a_loaded_key_takes_over_with_the_root_of_its_chain():
    ensure_key("Own")
    load_pkcs12(p12("Bought"), PASSPHRASE)
    ensure_key("Own")
    assert (current_key().subject, current_key().issuer) == ("CN=Bought", "CN=Issuing")
    assert x509.load_pem_x509_certificate(root_certificate_pem()) == ROOT


@pytest.mark.parametrize(
    ("file", "passphrase", "code", "path"),
    [
        (p12, "wrong", "wrong_passphrase", "passphrase"),
        (p12, "", "wrong_passphrase", "passphrase"),
        (lambda: b"", PASSPHRASE, "not_pkcs12", "file"),
        (lambda: p12()[:200], PASSPHRASE, "not_pkcs12", "file"),
        (lambda: p12(with_key=False), PASSPHRASE, "key_missing", "file"),
        (lambda: p12(days=(-9, -1)), PASSPHRASE, "key_expired", "file"),
        (lambda: p12(days=(1, 9)), PASSPHRASE, "key_expired", "file"),
        (lambda: p12(extensions=[ONLY_ENCIPHERS]), PASSPHRASE, "key_usage", "file"),
        (lambda: p12(extensions=[ONLY_SERVES]), PASSPHRASE, "key_usage", "file"),
        (
            lambda: p12(key=rsa.generate_private_key(65537, 1024)),
            PASSPHRASE,
            "key_unsupported",
            "file",
        ),
        (
            lambda: p12(key=ed25519.Ed25519PrivateKey.generate()),
            PASSPHRASE,
            "key_unsupported",
            "file",
        ),
    ],
)
def test_an_unfit_file_is_refused_and_the_key_stays(file, passphrase, code, path):
    ensure_key("Own")
    before = current_key()
    with pytest.raises(Invalid) as caught:
        load_pkcs12(file(), passphrase)
    assert [(fault["code"], fault["path"]) for fault in caught.value.problems] == [(code, path)]
    assert current_key() == before
