from typing import Any

from django.urls import reverse

from labcal.founding import first_run_token
from labcal.management.base import LabCommand
from labcal.management.installation import address_of_lab, has_lab, migrate


class Command(LabCommand):
    help = "Migrates the database for a server, and prints the link that sets up a new lab."

    def handle(self, *args: Any, **options: Any) -> None:
        migrate()
        self.say("The database is ready.")
        if not has_lab():
            address = address_of_lab()
            self.say(
                f"Set up your lab at {address}{reverse('first-run', args=[first_run_token()])}"
            )
