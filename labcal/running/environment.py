"""Reads the environment's settings. A wrong one stops the start, with one sentence.

The sentence never repeats the value, which may hold a password.
"""

import os
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, unquote, urlsplit

import environ

SMTP_PORTS = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465}


class WrongSetting(SystemExit):
    """An exit, so that a web server or a worker started by hand prints no traceback either."""


def url(name: str, example: str, *schemes: str, needs_host: bool = True) -> str:
    if not (value := os.getenv(name, "").strip()):
        return ""
    try:
        parts = urlsplit(value)
        usable = parts.scheme in schemes and parts.port != 0 and (parts.hostname or not needs_host)
    except ValueError:
        usable = False
    if not usable or " " in value or not value.isprintable():
        raise _unlike(name, example)
    return value


def _unlike(name: str, example: str) -> WrongSetting:
    return WrongSetting(f"{name} must be an address such as {example}.")


def public_url() -> str:
    name, example = "LABCAL_PUBLIC_URL", "https://lab.example.com, with nothing after the host"
    value = url(name, example, "http", "https").rstrip("/")
    parts = urlsplit(value)
    if value and (value.lower() != f"{parts.scheme}://{parts.netloc}".lower() or "@" in value):
        raise _unlike(name, example)
    return value


def tls_proxy(public_url: str) -> bool:
    value = os.getenv("LABCAL_TLS_PROXY", "").strip().lower()
    if value in ("", "0", "false", "no"):
        return False
    if value not in ("1", "true", "yes"):
        raise WrongSetting("LABCAL_TLS_PROXY must be 1 or 0.")
    if not public_url.startswith("https://"):
        raise WrongSetting("LABCAL_TLS_PROXY needs a LABCAL_PUBLIC_URL that begins with https://.")
    return True


def database() -> dict[str, Any]:
    name, example = "DATABASE_URL", "postgresql://user:password@host:5432/labcal"
    value = url(name, example, "postgresql", "postgres", "sqlite", needs_host=False)
    if not value:
        return {}
    if not urlsplit(value).path.strip("/"):
        raise _unlike(name, example)
    return dict(environ.Env.db_url_config(value)) | _database_password()


def _database_password() -> dict[str, str]:
    if not (file := os.getenv("DATABASE_PASSWORD_FILE", "").strip()):
        return {}
    try:
        return {"PASSWORD": Path(file).read_text().strip()}
    except (OSError, ValueError):
        raise WrongSetting("DATABASE_PASSWORD_FILE must name a readable text file.") from None


def log_level() -> str:
    level = os.getenv("LABCAL_LOG_LEVEL", "").strip().upper() or "WARNING"
    if level not in ("INFO", "WARNING"):
        raise WrongSetting("LABCAL_LOG_LEVEL must be info or warning.")
    return level


def redis_url() -> str:
    name, example = "REDIS_URL", "redis://host:6379/0"
    value = url(name, example, "redis", "rediss")
    if not (urlsplit(value).path.strip("/") or "0").isdecimal():
        raise _unlike(name, example)
    return value


def smtp(public_url: str) -> SplitResult:
    value = url("EMAIL_URL", "smtp+tls://user:password@host:587", *SMTP_PORTS)
    if value and not public_url:
        raise WrongSetting("EMAIL_URL needs LABCAL_PUBLIC_URL, the address for links in mail.")
    return urlsplit(value)


def sender(server: SplitResult) -> str:
    address = os.getenv("EMAIL_FROM", "").strip() or unquote(server.username or "")
    mailbox, _, domain = address.rpartition("@")
    plain = address.isascii() and address.isprintable() and not set(address) & set(' <>,;:"()')
    if server.hostname and not (mailbox and domain and plain):
        raise WrongSetting("EMAIL_FROM must be the sender's address, such as lab@example.com.")
    return address
