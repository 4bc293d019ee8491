from argparse import ArgumentParser
from typing import Any

from labcal.management.base import LabCommand
from labcal.management.installation import active_person, address_of_lab
from laboratory.actions.resets import make_link
from laboratory.actions.second_factor import forget_app


class Command(LabCommand):
    help = "Prints a link at which a user chooses a new password: for the only administrator."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user", help="the user name")
        parser.add_argument(
            "--two-step", action="store_true", help="also turn off their two-step sign-in"
        )

    def handle(self, *args: Any, user: str, two_step: bool, **options: Any) -> None:
        person = active_person(user)
        if two_step:
            forget_app(None, person)
        address = address_of_lab()
        self.stdout.write(address + make_link(None, person))
        self.say("The link works once, within 24 hours. Change its port if LabCal has another.")
