from laboratory.refusals import Invalid


def not_a_backup() -> Invalid:
    return Invalid("This file is not a LabCal backup.", code="not_a_backup")


def damaged(cause: str = "it is cut short, or its bytes have changed") -> Invalid:
    return Invalid(f"This backup is damaged: {cause}. Use another copy.", code="damaged")


def newer_format() -> Invalid:
    return Invalid(
        "This backup is from a newer release of LabCal. Install that release, or a later one.",
        code="newer_release",
    )


def wrong_passphrase() -> Invalid:
    return Invalid(
        "The passphrase is wrong, or the backup's first bytes are damaged.", code="wrong_passphrase"
    )
