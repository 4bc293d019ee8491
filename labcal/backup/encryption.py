"""Cobblestone-128 (c2sp.org/chunked-encryption) under a key that Argon2id makes of a passphrase.

Cobblestone authenticates each 16 KiB and the stream's end, so a change or a cut is always found.
"""

import io
import secrets
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from argon2.low_level import Type, hash_secret_raw
from cryptography.cobblestone import Cobblestone128Decryptor, Cobblestone128Encryptor
from cryptography.exceptions import InvalidTag

from labcal.backup.refusals import damaged, newer_format, wrong_passphrase

OPENING = b"LabCal encrypted backup "
HEADER = OPENING + b"1\n"  # the number fixes the cipher and Argon2's costs
SALT_BYTES = 16
COMMITMENT_BYTES = 56  # a Cobblestone stream begins with what tells a wrong key from damage


def is_encrypted(file: IO[bytes]) -> bool:
    file.seek(0)
    opening = file.read(len(OPENING))
    file.seek(0)
    return opening == OPENING


@contextmanager
def encrypting(file: IO[bytes], passphrase: str) -> Iterator[io.RawIOBase]:
    salt = secrets.token_bytes(SALT_BYTES)
    cipher = Cobblestone128Encryptor(_key(passphrase, salt), HEADER)
    file.write(HEADER + salt)
    yield _Encrypting(file, cipher)
    file.write(cipher.finalize())


def decrypting(file: IO[bytes], passphrase: str) -> io.RawIOBase:
    header, salt, commitment = map(file.read, (len(HEADER), SALT_BYTES, COMMITMENT_BYTES))
    if len(commitment) < COMMITMENT_BYTES:
        raise damaged()
    if header != HEADER:
        raise newer_format()
    cipher = Cobblestone128Decryptor(_key(passphrase, salt), HEADER)
    try:
        cipher.update(commitment)
    except InvalidTag as error:
        raise wrong_passphrase() from error
    return _Decrypting(file, cipher)


def _key(passphrase: str, salt: bytes) -> bytes:
    """With the second of the choices that RFC 9106 §4 recommends."""
    # Keyboards differ in how they compose an accented letter.
    secret = unicodedata.normalize("NFC", passphrase).encode(errors="surrogateescape")
    return hash_secret_raw(
        secret, salt, time_cost=3, memory_cost=2**16, parallelism=4, hash_len=16, type=Type.ID
    )


class _Encrypting(io.RawIOBase):
    def __init__(self, file: IO[bytes], cipher: Cobblestone128Encryptor) -> None:
        self.file, self.cipher = file, cipher

    def write(self, data: Any) -> int:
        self.file.write(self.cipher.update(data))
        return len(data)


class _Decrypting(io.RawIOBase):
    def __init__(self, file: IO[bytes], cipher: Cobblestone128Decryptor) -> None:
        self.file, self.cipher = file, cipher
        self.plain, self.ended = io.BytesIO(), False

    def readinto(self, buffer: Any) -> int:
        while not (count := self.plain.readinto(buffer)) and not self.ended:
            sealed = self.file.read(2**16)
            self.ended = not sealed
            try:
                plain = self.cipher.finalize() if self.ended else self.cipher.update(sealed)
            except InvalidTag as error:
                raise damaged() from error
            self.plain = io.BytesIO(plain)
        return count
