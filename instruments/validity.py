from datetime import date, timedelta

from dateutil.relativedelta import relativedelta

NOTICE = timedelta(days=30)  # how long before a lapse or a due date the lab is told


def last_valid_day(start: date, months: int) -> date:
    """A validity ends the day before its anniversary, or with the month if that has no such day."""
    anniversary = start + relativedelta(months=months)
    return anniversary - timedelta(days=1) if anniversary.day == start.day else anniversary
