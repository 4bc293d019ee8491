"""A log with a row for each reading and a column that names its channel."""

from collections.abc import Sequence

from instruments.loggers.reading import words
from instruments.loggers.reading.cells import BLANK
from instruments.loggers.reading.columns import Column
from instruments.spreadsheets.sheets import check_width


def unstacked(columns: Sequence[Column], lines: Sequence[int]) -> tuple[list[Column], list[int]]:
    """With a column for each channel. A scan ends where a channel comes a second time."""
    naming = next((each for each in columns if words.NAMES_THE_CHANNEL.fullmatch(each.name)), None)
    names = [cell.text for cell in naming.cells] if naming else []
    distinct = list(dict.fromkeys(names))
    if not 1 < len(distinct) < len(names):
        return list(columns), list(lines)
    measured = [each for each in columns if each is not naming and each.is_channel]
    check_width(len(distinct) * len(measured))
    scans: list[dict[str, int]] = [{}]
    for row, name in enumerate(names):
        if name in scans[-1]:
            scans.append({})
        scans[-1][name] = row
    firsts = [min(scan.values()) for scan in scans]
    others = [each for each in columns if not each.is_channel or each is naming]
    spread = [each.only(firsts) for each in others]
    for name in distinct:
        for column in measured:
            cells = [column.cells[scan[name]] if name in scan else BLANK for scan in scans]
            unit = next((cell.unit for cell in cells if cell.unit), column.unit)
            spread.append(Column(column.index, f"{name} {column.name}", unit, cells))
    return spread, [lines[row] for row in firsts]
