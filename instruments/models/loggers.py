"""Loggers' files, and the scans that records took from them."""

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from instruments.models.scopes import StaffOnly
from instruments.models.sessions import Session
from laboratory.models import User
from laboratory.models.base import JSONText


class LoggerFileQuerySet(StaffOnly["LoggerFile"]):
    pass


class LoggerFile(models.Model):
    """A logger's export, kept byte for byte with its record."""

    session = models.ForeignKey(Session, models.PROTECT, related_name="logger_files")
    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64)
    stored = models.CharField(max_length=100)  # its name in the file store
    logger = models.CharField(max_length=64, db_index=True)  # a digest of its channels' names
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(default=timezone.now)

    objects = LoggerFileQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        verbose_name = _("Logger's file")
        constraints = [
            models.UniqueConstraint(fields=["session", "sha256"], name="a_file_once_per_record")
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("logger-file", args=[self.pk])


class LoggerImport(models.Model):
    """One grid, filled from one file."""

    file = models.ForeignKey(LoggerFile, models.PROTECT, related_name="imports")
    grid = models.CharField(max_length=200)  # its path at the time
    moves = models.PositiveIntegerField()  # how often the record's rows had moved by then
    unit = models.CharField(max_length=20)
    channels = JSONText()  # by sensor: its channel's name, or a blank
    displaced = JSONText(default=list)  # the sensors, from 1, of which the preview warned
    converted = JSONText()  # each conversion that was applied
    date_order = models.CharField(max_length=3, blank=True)  # as shown or answered
    interval = models.FloatField()  # in seconds
    scans = JSONText()  # as previewed: each one's line, time and readings

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.file}: {self.grid}"
