from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import CommandError
from django.db import connection
from django.urls import reverse

from labcal import demo
from labcal.founding import first_run_token
from labcal.management.base import UNUSABLE_INPUT, LabCommand
from labcal.management.installation import has_lab, migrate
from labcal.running import serving


class Command(LabCommand):
    help = "Migrates the database, then serves LabCal on 127.0.0.1 with its workers."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--demo", action="store_true", help="serve the demo lab")
        parser.add_argument("--password", help="the demo users' password; random by default")
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *args: Any, port: int, password: str | None, **options: Any) -> None:
        if password is not None and not options["demo"]:
            raise CommandError("--password goes with --demo.", returncode=UNUSABLE_INPUT)
        try:
            listener = serving.listen(port)
        except (OSError, OverflowError) as error:
            message = f"Port {port} cannot be used: {error}. Choose another with --port."
            raise CommandError(message, returncode=UNUSABLE_INPUT) from error
        address = f"http://127.0.0.1:{listener.getsockname()[1]}"

        if options["demo"]:
            self.say("Preparing the demo lab…")
            password = demo.prepare(password)
            greeting = f"Sign in as {', '.join(demo.USERNAMES)}\nPassword: {password}"
        else:
            migrate()
            link = address + reverse("first-run", args=[first_run_token()])
            greeting = "" if has_lab() else f"Set up your lab at {link}"
        connection.close()

        self.say(f"\nLabCal is at {address}/ (Ctrl+C stops it)\nIts data is in {settings.DATA_DIR}")
        self.say(greeting)
        if stopped := serving.serve(listener):
            raise CommandError(f"The {stopped} stopped. Its last words are above.")
