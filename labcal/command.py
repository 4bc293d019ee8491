"""The `labcal` command, which is manage.py under another name."""

import io
import os
import sys
from importlib.metadata import version

import django
from django.core.management import execute_from_command_line, get_commands, load_command_class

from labcal.running.environment import WrongSetting
from labcal.running.folders import DEMO_FOLDER


def main() -> None:
    # Django reads the settings before a command's arguments, so the demo's folder is chosen here.
    arguments = sys.argv[1:]
    if (arguments[:1] == ["demo"] or "--demo" in arguments) and not os.getenv("LABCAL_DATA_DIR"):
        os.environ["LABCAL_DATA_DIR"] = str(DEMO_FOLDER)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labcal.settings")
    if isinstance(sys.stdout, io.TextIOWrapper):  # the data is UTF-8, whatever the locale
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        if arguments in (["--version"], ["version"]):
            print("LabCal", version("labcal"))
        elif arguments in ([], ["--help"], ["-h"], ["help"]):
            print(_overview())
        else:
            execute_from_command_line(["labcal", *arguments])
    except WrongSetting as wrong:
        print(wrong, file=sys.stderr)
        sys.exit(2)


def _overview() -> str:
    """LabCal's own commands. Django's still run, and `labcal help --commands` lists them."""
    django.setup()
    own = sorted(name for name, app in get_commands().items() if app == "labcal")
    lines = (f"  {name:<16} {load_command_class('labcal', name).help}" for name in own)
    return "\n".join(["Usage: labcal COMMAND [--help]", "", *lines])
