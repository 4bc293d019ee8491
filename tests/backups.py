"""Looking into backups, and changing them."""

from labcal.backup import archive


def members_of(path, passphrase=""):
    with path.open("rb") as file:
        return dict(archive.read(file, passphrase))


def pack(path, members, passphrase=""):
    with path.open("wb") as file:
        archive.write(file, passphrase, members.items())
    return path


def files_in(*folders):
    paths = (path for folder in folders for path in folder.rglob("*") if path.is_file())
    return {path: path.read_bytes() for path in paths}
