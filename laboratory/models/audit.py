from __future__ import annotations

import json
from functools import cached_property
from typing import Any, Self

from django.db import models

from laboratory.models.people import User


def subject_of(row: models.Model) -> str:
    return f"{row._meta.label_lower}:{row.pk}"


class AuditEventQuerySet(models.QuerySet["AuditEvent"]):
    def visible_to(self, user: User) -> Self:
        return self.all() if user.is_staff else self.none()

    def about(self, row: models.Model) -> Self:
        return self.filter(subject=subject_of(row))


class AuditEvent(models.Model):
    """One change to one subject. `content` is what is sealed; the other columns only find it."""

    subject = models.CharField(max_length=80)
    sequence = models.PositiveIntegerField()
    at = models.DateTimeField()
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    action = models.CharField(max_length=40)
    content = models.TextField()
    hash = models.CharField(max_length=64)

    objects = AuditEventQuerySet.as_manager()

    class Meta:
        ordering = ["subject", "sequence"]
        constraints = [
            models.UniqueConstraint(fields=["subject", "sequence"], name="one_chain_per_subject")
        ]

    def __str__(self) -> str:
        return f"{self.subject} #{self.sequence} {self.action}"

    @cached_property
    def says(self) -> dict[str, Any]:
        return dict(json.loads(self.content))
