"""The product's settings, on a PostgreSQL database and a data folder of this run's own."""

import atexit
import os
import shutil
import tempfile

POSTGRES_URL = os.getenv("LABCAL_TEST_POSTGRES_URL", "postgresql://postgres@127.0.0.1:5432")
REDIS_URL = os.getenv("LABCAL_TEST_REDIS_URL", "redis://127.0.0.1:6379")

data_dir = tempfile.mkdtemp(prefix="labcal-test-")
atexit.register(shutil.rmtree, data_dir, ignore_errors=True)
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # or each process keeps a second core spinning
os.environ |= {"LABCAL_DATA_DIR": data_dir, "DATABASE_URL": f"{POSTGRES_URL}/postgres"}
for name in ("PUBLIC_URL", "TIMESTAMP_URL", "TLS_PROXY", "LOG_LEVEL"):
    os.environ.pop(f"LABCAL_{name}", None)
for name in ("DATABASE_PASSWORD_FILE", "REDIS_URL", "EMAIL_URL", "EMAIL_FROM"):
    os.environ.pop(name, None)

from labcal.settings import *  # noqa: E402, F403
from labcal.settings import DATABASES  # noqa: E402

DATABASES["default"] |= {"TEST": {"NAME": f"labcal_test_{os.getpid()}"}, "CONN_MAX_AGE": 0}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]  # Argon2 is slow on purpose
WHITENOISE_AUTOREFRESH = True  # spares each test client a scan of all static files
