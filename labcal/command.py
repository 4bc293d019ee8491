"""The `labcal` command, which is manage.py under another name."""

import os
import sys

from django.core.management import execute_from_command_line

from labcal.environment import WrongSetting
from labcal.folders import DEMO_FOLDER


def main() -> None:
    # Django reads the settings before a command's arguments, so the demo's folder is chosen here.
    arguments = sys.argv[1:]
    if (arguments[:1] == ["demo"] or "--demo" in arguments) and not os.getenv("LABCAL_DATA_DIR"):
        os.environ["LABCAL_DATA_DIR"] = str(DEMO_FOLDER)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labcal.settings")
    try:
        execute_from_command_line(["labcal", *arguments])
    except WrongSetting as wrong:
        print(wrong, file=sys.stderr)
        sys.exit(2)
