"""Lists, home pages, the portal, the API and search, at 10,000 and at 100,000 certificates."""

import statistics
import time
from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from django.db import connections

from benchmarks.lab import EMPTY_REQUEST, copy_of_the_lab, demo_lab, signed_in, using
from benchmarks.measuring import Row, time_ratio

# isort: split
from benchmarks import bulk
from instruments.actions.register import add_account
from instruments.models import Customer
from labcal.demo.work import Bench
from laboratory.actions.people import create_token
from laboratory.models import User

SMALL, LARGE = 10_000, 100_000
REQUESTS = 60  # for each row, at each size
CUSTOMER, RECORD = bulk.FIRST + 20, bulk.FIRST + 5000


def sorted_by(page: str, *columns: str) -> list[str]:
    return [f"{page}?sort={sign}{column}" for column in columns for sign in ("", "-")]


PAGES = {
    "Lists": (
        "calibrator",
        [
            *(f"/{name}/" for name in ("certificates", "sessions", "orders", "customers")),
            *("/devices/", "/certificates/?page=20", "/sessions/?page=20", "/standards/"),
        ],
    ),
    "Lists, filtered": (
        "calibrator",
        [
            *("/certificates/?state=revoked", f"/certificates/?customer={CUSTOMER}"),
            *("/sessions/?state=submitted", "/sessions/?method=delineator-bath"),
            *(f"/orders/?state={state}" for state in ("open", "late", "done")),
            *(f"/devices/?due={due}" for due in ("soon", "overdue", "either")),
        ],
    ),
    "Lists, sorted by a number or a date": (
        "calibrator",
        [
            *sorted_by("/certificates/", "number", "issued_on"),
            *sorted_by("/sessions/", "calibrated_on"),
            *sorted_by("/orders/", "received_on", "promised_on"),
            *sorted_by("/devices/", "due_on", "serial"),
        ],
    ),
    "Lists, sorted by a name or a state": (
        "calibrator",
        [
            *sorted_by("/certificates/", "customer", "device", "state"),
            *sorted_by("/sessions/", "customer", "device", "state"),
            *sorted_by("/orders/", "customer"),
            *sorted_by("/devices/", "name", "customer"),
        ],
    ),
    "Records, sorted by calibrator": ("calibrator", sorted_by("/sessions/", "calibrator")),
    "A certificate, record, order, device and customer": (
        "calibrator",
        [
            *(f"/{name}/{RECORD}/" for name in ("certificates", "sessions")),
            *(f"/{name}/{CUSTOMER}/" for name in ("orders", "devices", "customers")),
        ],
    ),
    "The calibrator's home page": ("calibrator", ["/"]),
    "The verifier's home page": ("verifier", ["/"]),
    "The approver's home page": ("approver", ["/"]),
    "The largest customer's portal": ("largest", ["/", "/?due=either", "/certificates/"]),
    "The API": (
        "program",
        [
            f"/api/v1/{route}"
            for route in (
                *("certificates/", "sessions/", "orders/", "devices/", "customers/", "due-dates/"),
                *(f"certificates/?customer={bulk.FIRST}", "sessions/?state=verified"),
                *(f"due-dates/?due_by={date.today()}", "devices/?serial=C4CA4238"),  # noqa: DTZ011
                *(f"certificates/{RECORD}/", f"history/sessions/{RECORD}/"),
            )
        ],
    ),
}
WORDS = {
    "a word that is nowhere": ["qx-77", "激光"],
    "a certificate's or a serial number": ["054321", "c4ca4238"],
    "two Chinese characters, rare": ["示例", "腾华"],
    "two Chinese characters, common": ["试验", "北京"],
    "two words": ["北京 盐雾", "盐雾 at-10"],
    "a fifth of all certificates, four years old": [f"jz{date.today().year - 4}"],  # noqa: DTZ011
}


def clients() -> dict:
    """Everyone who asks, signed in to the lab that is in use."""
    admin, largest = User.objects.get(username="admin"), Customer.objects.get(pk=bulk.FIRST)
    if not largest.accounts.exists():
        add_account(admin, largest, {"username": "largest", "name": "Largest customer"})
    people = {name: signed_in(name) for name in ("calibrator", "verifier", "approver", "largest")}
    people["program"] = signed_in("admin")
    people["program"].defaults["HTTP_AUTHORIZATION"] = f"Token {create_token(None, admin)}"
    return people


def seconds(client, url: str) -> float:
    start = time.perf_counter()
    assert client.get(url).status_code == 200, url
    return time.perf_counter() - start


def slowing(labs: dict, who: str, urls: list[str]) -> tuple[float, float]:
    """The 95th percentile in the large lab over that in the small one, and in milliseconds."""
    taken = defaultdict(list)
    for turn in range(1 + max(3, REQUESTS // len(urls))):
        for url in urls:
            for size, (database, people) in labs.items():
                with using(database):
                    taken[size, turn > 0].append(seconds(people[who], url))
    small, large = (statistics.quantiles(taken[size, True], n=20)[-1] for size in (SMALL, LARGE))
    return large / small, large * 1000


def search_rows(client) -> Iterator[Row]:
    def ratio(words: str) -> float:
        search = f"/search/?q={words}"
        return time_ratio(lambda: seconds(client, search), lambda: seconds(client, EMPTY_REQUEST))

    for kind, examples in WORDS.items():
        slowest = max(map(ratio, examples))
        yield Row(f"Search for {kind}", slowest, "× an empty signed-in request", at_most=20)


def rows() -> Iterator[Row]:
    with demo_lab():
        Bench().fill()
        with copy_of_the_lab() as small:
            labs = {}
            for size, database in ((SMALL, small), (LARGE, connections["default"])):
                with using(database):
                    bulk.fill(size)
                    labs[size] = database, clients()
            for title, (who, urls) in PAGES.items():
                ratio, milliseconds = slowing(labs, who, urls)
                unit = f"× that at 10,000 ({milliseconds:.0f} ms)"
                yield Row(f"{title}, at 100,000 certificates", ratio, unit, at_most=2)
            yield from search_rows(labs[LARGE][1]["calibrator"])
