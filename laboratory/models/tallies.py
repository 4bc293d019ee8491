from __future__ import annotations

from datetime import timedelta

from django.db import models
from django.utils import timezone
from django.utils.crypto import salted_hmac


class TallyQuerySet(models.QuerySet["Tally"]):
    def lapsed(self) -> TallyQuerySet:
        return self.filter(until__lte=timezone.now())

    def running(self, *names: str) -> TallyQuerySet:
        return self.filter(key__in=map(_key_of, names), until__gt=timezone.now())

    def held(self, name: str, period: timedelta) -> Tally:
        """The tally of this name under a lock, begun anew if its period is over."""
        now = timezone.now()
        tally, _ = self.select_for_update().get_or_create(
            key=_key_of(name), defaults={"until": now}
        )
        if tally.until <= now:
            tally.count, tally.until = 0, now + period
        return tally


def _key_of(name: str) -> str:
    """A name holds a visitor's address, or a password that was typed as a user name."""
    return salted_hmac("labcal.tally", name, algorithm="sha256").hexdigest()


class Tally(models.Model):
    """How often something has happened lately. The database is what all web processes share."""

    key = models.CharField(max_length=64, primary_key=True)
    count = models.PositiveIntegerField(default=0)
    until = models.DateTimeField()

    objects = TallyQuerySet.as_manager()

    def __str__(self) -> str:
        return f"{self.count} until {self.until}"

    @property
    def seconds_left(self) -> int:
        return max(1, int((self.until - timezone.now()).total_seconds()) + 1)
