"""Other people's files, which are read from beside the project and never copied into it."""

import pytest

from tests.processes import ROOT

SHARED = ROOT.parent / "shared"


def shared(name):
    if not (path := SHARED / name).exists():
        pytest.skip(f"../shared/{name} is not there. It is not ours to distribute.")
    return path
