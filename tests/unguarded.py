from contextlib import contextmanager

from django.db import connection, transaction

from certificates.integrity.guards import guards
from laboratory.storage import triggers


@contextmanager
def lifted():
    """Without the database's triggers, as only the owner of its tables can be."""
    with transaction.atomic():
        triggers.remove()
        yield
        connection.check_constraints()  # PostgreSQL alters no table while checks are pending
        triggers.install(guards())
