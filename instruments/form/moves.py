def after_move(path: str, old: str, new: str) -> str:
    """Where a move of rows takes a cell; nowhere if it is removed, or overwritten."""
    if old and path.startswith(f"{old}."):
        return new and new + path.removeprefix(old)
    if old and new:
        return "" if path.startswith(f"{new}.") else path
    row, steps = (old or new).split("."), path.split(".")
    if len(row) == 3 and steps[:2] == row[:2] and int(steps[2]) >= int(row[2]):
        steps[2] = str(int(steps[2]) + (1 if new else -1))
    return ".".join(steps)
