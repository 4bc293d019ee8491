from argparse import ArgumentParser
from typing import Any

from labcal.management.base import LabCommand
from labcal.management.installation import active_person
from laboratory.actions.people import create_token
from laboratory.models.credentials import TOKEN_DAYS


class Command(LabCommand):
    help = "Prints a new API token for a user."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user", help="the user name")
        parser.add_argument("--name", default="labcal token", help="what the account page calls it")
        parser.add_argument("--days", type=int, default=TOKEN_DAYS, help="until it expires")

    def handle(self, *args: Any, user: str, name: str, days: int, **options: Any) -> None:
        self.stdout.write(create_token(None, active_person(user), name, days))
