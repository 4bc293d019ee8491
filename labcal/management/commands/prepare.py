from typing import Any

from django.conf import settings
from django.urls import reverse

from labcal.founding import first_run_token
from labcal.management.base import LabCommand, has_lab, migrate


class Command(LabCommand):
    help = "Migrates the database for a server, and prints the link that sets up a new lab."

    def handle(self, *args: Any, **options: Any) -> None:
        migrate()
        self.say("The database is ready.")
        if not has_lab():
            address = settings.PUBLIC_URL or "http://127.0.0.1:8000"
            self.say(
                f"Set up your lab at {address}{reverse('first-run', args=[first_run_token()])}"
            )
