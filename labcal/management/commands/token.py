from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from labcal.management.base import UNUSABLE_INPUT, LabCommand, require_lab
from laboratory.actions.people import create_token
from laboratory.models import User


class Command(LabCommand):
    help = "Prints a new API token for a user."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user", help="the user name")

    def handle(self, *args: Any, user: str, **options: Any) -> None:
        require_lab()
        person = User.objects.filter(username=user, is_active=True).first()
        if person is None:
            raise CommandError(f"Nobody signs in as {user!r}.", returncode=UNUSABLE_INPUT)
        self.stdout.write(create_token(None, person))
