"""LabCal as a lab installs it. Only the dependencies are borrowed from this environment."""

import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from tests.backups import files_in
from tests.bench import METHODS
from tests.processes import ROOT, Installation

NOT_SHIPPED = ("tests", "docs", "benchmarks", "scripts", "requirements", "deploy", ".")
ENVIRONMENT = Installation(Path(), {}, program=()).environment


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, env=ENVIRONMENT)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def commit_checkout(source):
    """The files as they are now, as a repository: without compiled translations, as a clone is."""
    listing = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    names = [name for name in listing.split("\0") if (ROOT / name).is_file()]
    for name in names:
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, source / name)
    run("git", "init", cwd=source)
    run("git", "add", "--all", cwd=source)
    committer = ("-c", "user.name=Test", "-c", "user.email=test@example.com")
    run("git", *committer, "commit", "--no-gpg-sign", "--message=All", cwd=source)
    return names


def install(requirement, venv):
    """The installed files by name. A path in a .pth file lends no editable installation."""
    run(sys.executable, "-m", "venv", "--without-pip", venv, cwd=venv.parent)
    (packages,) = venv.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    offline = ("--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir", "--no-compile")
    python = venv / "bin" / "python"
    run(python, "-m", "pip", "install", "--ignore-installed", *offline, requirement, cwd=venv)
    loaded = run(python, "-c", "import labcal; print(labcal.__file__)", cwd=venv)
    assert Path(loaded.strip()).is_relative_to(packages)
    found = {str(path.relative_to(packages)): data for path, data in files_in(packages).items()}
    return {name: data for name, data in found.items() if not re.search("dist-info/|pyc$", name)}


def test_the_wheel_and_a_git_url_install_the_same_whole_program(demo, tmp_path):
    source = tmp_path / "source"
    names = commit_checkout(source)
    run(sys.executable, "-m", "hatchling", "build", "--target=wheel", cwd=source)
    (wheel,) = source.glob("dist/*.whl")
    from_wheel = install(wheel, tmp_path / "wheel")
    from_git = install(f"git+{source.as_uri()}", tmp_path / "git")
    shutil.rmtree(source)

    assert from_git == from_wheel
    shipped = {name for name in names if "/" in name and not name.startswith(NOT_SHIPPED)}
    assert {re.sub("^(?=templates/|static/)", "labcal/", n) for n in shipped} <= from_git.keys()

    # The two are equal, so each runs one of the commands.
    demo.program = (tmp_path / "wheel" / "bin" / "labcal",)
    demo.succeeds("demo", "--out", "out")
    assert sorted(path.stem for path in (tmp_path / "out").iterdir()) == METHODS
    assert "校准证书" in run("pdftotext", f"out/{METHODS[0]}.pdf", "-", cwd=tmp_path).replace(
        " ", ""
    )

    demo.program = (tmp_path / "git" / "bin" / "labcal",)
    with demo.running() as server:
        page = server.request("GET", "/accounts/login/", headers={"Accept-Language": "zh-hans"})
        assert "登录" in page.content.decode()
        assets = re.findall(r'"(/static/[^"]+)"', page.content.decode())
        assert {server.request("GET", asset).status for asset in assets} == {200}
