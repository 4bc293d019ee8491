"""Settings come from the environment. With none, LabCal runs on SQLite, for this machine only."""

import os
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

import django_stubs_ext
from django.conf import global_settings
from django.utils.functional import lazy

from labcal.running import environment
from labcal.running.folders import LAB_FOLDER
from laboratory.storage.secrets import stored_secret

django_stubs_ext.monkeypatch()

PACKAGE = Path(__file__).resolve().parent
# A wheel carries templates/ and static/ inside the package; a checkout has them beside it.
ASSETS = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent

DATA_DIR = Path(os.getenv("LABCAL_DATA_DIR") or LAB_FOLDER).expanduser().resolve()
KEY_DIR = DATA_DIR / "keys"
PUBLIC_URL = environment.public_url()
TIMESTAMP_URL = environment.url("LABCAL_TIMESTAMP_URL", "https://tsa.example.com", "http", "https")

DEBUG = False
SECRET_KEY = lazy(stored_secret, str)(KEY_DIR / "django.key")
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]"]
if PUBLIC_URL:
    public = urlsplit(PUBLIC_URL)
    ALLOWED_HOSTS.append(public.hostname or "")
    CSRF_TRUSTED_ORIGINS = [f"{public.scheme}://{public.netloc}"]

# Only a proxy that ends TLS, and sets both X-Forwarded-Proto and X-Forwarded-For, is believed.
TLS_PROXY = environment.tls_proxy(PUBLIC_URL)
if TLS_PROXY:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = True
    SECURE_SSL_HOST = urlsplit(PUBLIC_URL).netloc
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

INSTALLED_APPS = [
    "labcal",
    "workbench",
    "certificates",
    "instruments",
    "laboratory",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "django_filters",
    "django_htmx",
    "django_tables2",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
]
MIDDLEWARE = [
    "labcal.running.logs.logged",
    "django.middleware.security.SecurityMiddleware",
    "laboratory.web.middleware.CompressText",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "laboratory.web.middleware.protective_headers",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "laboratory.web.middleware.Addresses",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "laboratory.web.middleware.lab_rules",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "laboratory.web.middleware.ShowRefusals",
]
ROOT_URLCONF = "labcal.urls"
CSRF_FAILURE_VIEW = "labcal.pages.errors.csrf_failure"

# Data

SQLITE = {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "labcal.sqlite3"}
DATABASES: dict[str, dict[str, Any]] = {"default": environment.database() or SQLITE}
DATABASES["default"] |= {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # SQLite ignores row locks: an IMMEDIATE transaction locks the whole database instead.
    DATABASES["default"]["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL",
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
    }
else:
    DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

MEDIA_ROOT = DATA_DIR / "files"
STORAGES = global_settings.STORAGES | {"default": {"BACKEND": "laboratory.files.WholeFiles"}}
FILE_UPLOAD_HANDLERS = ["laboratory.files.UploadLimit", *global_settings.FILE_UPLOAD_HANDLERS]
DATA_UPLOAD_MAX_NUMBER_FILES = 20
DATA_UPLOAD_MAX_MEMORY_SIZE = 2 * 2**20
DATA_UPLOAD_MAX_NUMBER_FIELDS = 25_000  # a record may hold 20,000 readings

# Workers

QUEUE_FILE = DATA_DIR / "queue.sqlite3"
EMBEDDED_BROKER_URL = f"sqla+sqlite:///{QUEUE_FILE}"
CELERY_BROKER_URL = environment.redis_url() or EMBEDDED_BROKER_URL
if CELERY_BROKER_URL != EMBEDDED_BROKER_URL:
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "max_retries": 0,
        "socket_connect_timeout": 1,
        "socket_timeout": 2,
    }
# A message that cannot be sent at once is dropped, and the sweep sends it again.
CELERY_TASK_PUBLISH_RETRY = False
CELERY_TASK_IGNORE_RESULT = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_WORKER_PREFETCH_MULTIPLIER = 1  # a message waits for whichever worker is free first
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_BEAT_SCHEDULE = {
    "tidy": {"task": "labcal.tasks.tidy", "schedule": 1800, "options": {"expires": 1800}},
    "remind": {"task": "certificates.tasks.remind", "schedule": 900, "options": {"expires": 900}},
}
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"

# Mail

smtp = environment.smtp(PUBLIC_URL)
EMAIL_HOST = smtp.hostname or ""  # blank where the lab has no mail
EMAIL_PORT = smtp.port or environment.SMTP_PORTS.get(smtp.scheme)
EMAIL_HOST_USER = unquote(smtp.username or "")
EMAIL_HOST_PASSWORD = unquote(smtp.password or "")
EMAIL_USE_TLS = smtp.scheme == "smtp+tls"
EMAIL_USE_SSL = smtp.scheme == "smtp+ssl"
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = environment.sender(smtp)

# People

AUTH_USER_MODEL = "laboratory.User"
AUTHENTICATION_BACKENDS = ["laboratory.access.backend.SignedIn"]
PASSWORD_RESET_TIMEOUT = 24 * 3600
PASSWORD_HASHERS = ["django.contrib.auth.hashers.Argon2PasswordHasher"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "laboratory.access.passwords.LongEnough"},
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = "login"

# Pages

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("zh-hans", "简体中文")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [PACKAGE / "locale"]
FORMAT_MODULE_PATH = "labcal.formats"
TIME_ZONE = "UTC"  # what people see is in the lab's own zone, which its profile holds

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.i18n", "django.templatetags.static"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "laboratory.pages.context.lab",
            ],
        },
    }
]
FORM_RENDERER = "laboratory.pages.forms.Renderer"
DJANGO_TABLES2_TEMPLATE = "parts/table.html"

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static"]
WHITENOISE_USE_FINDERS = True

# API

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["laboratory.api.authentication.TokenAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["instruments.api.parsers.JSONAsTyped"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_FILTER_BACKENDS": ["laboratory.api.lists.Filters"],
    "DEFAULT_PAGINATION_CLASS": "laboratory.api.lists.Pages",
    "DEFAULT_SCHEMA_CLASS": "laboratory.api.schema.Schema",
    "EXCEPTION_HANDLER": "laboratory.api.errors.respond",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "LabCal API",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"()": "labcal.running.logs.Formatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"level": "ERROR"},
        "gunicorn.error": {"propagate": True},
        "labcal": {"level": environment.log_level()},
        "celery.app.trace": {"level": environment.log_level()},
    },
}
