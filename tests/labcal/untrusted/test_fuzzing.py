"""No text breaks the checker, and no file that it lets through breaks anything else.

For a long run, with new cases each time: LABCAL_FUZZ_EXAMPLES=20000 pytest THIS_FILE
"""

import os
import re
from copy import deepcopy

import jsonschema
from hypothesis import HealthCheck, given, note, settings
from hypothesis import strategies as st

from instruments.actions.methods import add_version
from instruments.actions.records.drafts import start_session
from instruments.methods.checking import check_file, json_schema
from instruments.methods.format.schema import keys_at
from tests.labcal.untrusted.files import SOURCES, data_of, draw_everything, places, toml

LONG_RUN = int(os.getenv("LABCAL_FUZZ_EXAMPLES", "0"))
budget = settings(
    max_examples=LONG_RUN or 15,
    derandomize=not LONG_RUN,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)

NAMES = ["items", "values", "keys", "U", "k", "text", "__class__", "温度", "x²", "method", "drift"]
VALUES = [
    *("", " ", "0", "-1", "1e99", "1e-99", "°", "%", "℃", "′", "1/s", "*", "%s", "pass", "a\nb"),
    *(0, 1, 2, 20, 100, 0.5, 0.9999, True, False, [], {}, [[]], [{}], ["a"], {"zh": "", "en": ""}),
]
FORMULAS = [
    *("-({})", "({0}) * 0", "({0}) - ({0})", "({}) * 1e99", "({}) * 1e-99", "({}) / 0", "abs({})"),
    *("({}) * 1e99 * 1e99 * 1e99", "({}) * 1e-99 * 1e-99 * 1e-99 * 1e-99", "sqrt(({})**2)", "0"),
    *("max({})", "({})**1", "({0}) if given({0}) else 0", "({0}) * (({0}) / ({0}))", "stdev({})"),
]
TEXTS = [*"\"'[]{}=.,#\n\r\\\0\ud800\ufeff", '"""', "'''", "[[a]]", "nan", "0x" + "f" * 5000]


def tables(value, path=()):
    if isinstance(value, dict):
        yield value, path
    if isinstance(value, dict | list) and path[:1] != ("examples",):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from tables(value[key], (*path, key))


def add_a_key(data, pick):
    """One that the format has there, with a value of its own or from elsewhere in the file."""
    table, path = pick(list(tables(data)))
    key = pick(keys_at(path) or NAMES)
    alike = [holder[key] for holder, each in places(data) if each == key]
    named = [key for table, _ in tables(data) for key in table]
    table[key] = deepcopy(pick(pick([VALUES, alike or [True], alike or [1], named])))


def remove(data, pick):
    holder, key = pick(list(places(data)))
    del holder[key]


def replace(data, pick):
    holder, key = pick(list(places(data)))
    alike = [other[key] for other, each in places(data) if each == key]
    typed = [value for value in VALUES if type(value) is type(holder[key])]
    holder[key] = deepcopy(pick(pick([VALUES, typed or VALUES, alike])))


def repeat(data, pick):
    holder, key = pick([(h, k) for h, k in places(data) if isinstance(h, list)] or [([0], 0)])
    holder.append(deepcopy(holder[key]))


def rework_a_formula(data, pick):
    keys = ("formula", "within", "at_most", "about", "half_width", "or_resolution", "at", "count")
    keys += ("u", "dof", "averaged", "channel", "study", "repeatability", "replaced_by")
    holder, key = pick([(h, k) for h, k in places(data) if k in keys] or [([0], 0)])
    holder[key] = pick(FORMULAS).format(holder[key])


def rename(text, pick):
    """A name or a unit, wherever it stands."""
    old = pick(re.findall(r'"(\w+)"=\{"title"', text) or ["x"])
    if pick([True, False]):
        return re.sub(rf"\b{old}\b", pick(NAMES), text)
    return text.replace('mm"', pick(["°", "′", "%", "", "HRC", "1/s", "%RH"]) + '"')


def mutant(pick):
    data = data_of(pick(["starter", *SOURCES]))
    for _ in range(pick([1, 1, 2, 3])):
        pick([add_a_key, add_a_key, remove, replace, repeat, rework_a_formula])(data, pick)
    return rename(toml(data), pick) if pick([False, False, True]) else toml(data)


def try_out(text):
    report = check_file(text)
    for fault in (*report.faults, *report.doubts):
        assert 1 <= fault.line <= text.count("\n") + 1
        assert fault.message().encode(errors="replace")
    if report.method:
        assert draw_everything(report.method)
    return report.method


@budget
@given(random=st.randoms(use_true_random=True))
def test_whatever_loads_can_be_drawn(pages, calibrator, device, random):
    note(text := mutant(random.choice))
    if try_out(text):
        method, browser = add_version(None, text).method, pages(calibrator)
        record = f"/sessions/{start_session(calibrator, method, {'device': device}).pk}/"
        for url in (method.get_absolute_url(), f"{record}edit/", f"{record}spreadsheet/"):
            assert browser.get(url).status_code == 200


@budget
@given(st.sampled_from(list(SOURCES)), st.data())
def test_no_slip_of_the_keyboard_breaks_the_checker(code, data):
    text = SOURCES[code]
    start = data.draw(st.integers(0, len(text)))
    typed = data.draw(st.lists(st.sampled_from(TEXTS) | st.text(max_size=2), max_size=4))
    report = check_file(
        text[:start] + "".join(typed) + text[start + data.draw(st.integers(0, 9)) :]
    )
    assert all(fault.message() for fault in report.faults)


def test_the_schema_accepts_what_the_loader_does():
    counted = data_of("starter")
    counted["items"]["length"]["results"]["error"]["limit"] = {"at_most": 0}
    counted["standards"]["ratio"] = {"title": counted["title"], "unit": "", "resolution": 0.1}
    schema = jsonschema.Draft202012Validator(json_schema())
    for data in (counted, *map(data_of, SOURCES)):
        assert check_file(toml(data)).passed
        schema.validate(data)


def test_a_huge_angle_can_be_set_in_a_report():
    text = SOURCES["starter"].replace('mm"', '°"')
    assert try_out(text.replace('repeatability = "readings"', 'repeatability = "readings * 1e99"'))
