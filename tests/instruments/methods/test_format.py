import pytest

from instruments.methods import MethodError, certificate_tables, library, load_method
from tests.instruments.methods.cases import ADHESION, BATH, METHODS, TUBE

TITLE = '{ zh = "", en = "" }'


def test_a_shipped_file_is_named_for_its_code():
    assert [method.code for method in METHODS.values()] == list(METHODS)


@pytest.mark.parametrize(
    ("old", "new", "code", "place"),
    [
        ("format = 1", "format = 2", "literal_error", "format"),
        ("format = 1", "format =", "toml", ""),
        ("interval_months", "interval", "extra_forbidden", "interval"),
        (
            '"mean - nominal"',
            '"mean - nominl"',
            "unknown_name",
            "items.diameter.results.error.formula",
        ),
        ('"mean - nominal"', '"mean - "', "syntax", "items.diameter.results.error.formula"),
        (
            '"mean - nominal"',
            '"readings - nominal"',
            "shape",
            "items.diameter.results.error.formula",
        ),
        ('"mean - nominal"', '"mean - error"', "cycle", "items.diameter.results.error.formula"),
        ("mean**2", "mean", "dimension", "items.diameter.results.area.formula"),
        ('"0.5 mm"', '"0.5"', "dimension", "items.diameter.results.error.limit.within"),
        (" + scatter + caliper", " + scatter", "unused", "items.diameter.terms.caliper"),
        (
            'standard = "caliper"',
            'standard = "ruler"',
            "unknown_name",
            "items.diameter.terms.caliper.standard",
        ),
        (
            'standard = "caliper"',
            'u = "1 mm", standard = "caliper"',
            "one_way",
            "items.diameter.terms.caliper",
        ),
        ("dolly.area", "dolly.__class__", "unknown_name", "items.force.results.set_force.formula"),
        ("measured =", "scatter =", "twice", "items.force"),
        ('"nominal", "tolerance",', '"nominal",', "untypeable", "items.diameter.record"),
        ('"nominal", "tol', '"nominal", "nominal", "tol', "twice", "items.diameter.record"),
        (
            "[environment.",
            "[details.soak]\ntitle = {zh='',en=''}\n[environment.",
            "twice",
            "details.soak",
        ),
        ('resolution = "0.01 mm"', 'resolution = "0.01 N"', "dimension", "standards.caliper"),
    ],
)
def test_a_fault_in_a_method_is_refused_at_its_place(old, new, code, place):
    with pytest.raises(MethodError) as refusal:
        load_method(library()[ADHESION].replace(old, new, 1))
    assert (refusal.value.code, refusal.value.place) == (code, place)
    assert str(refusal.value).startswith(place)


@pytest.mark.parametrize("interval", ["2", "2 mm", "0 s"])
def test_the_interval_between_scans_is_a_time(interval):
    assert METHODS[BATH].items["temperature"].fields["scans"].rows.interval.value == 120
    with pytest.raises(MethodError) as refusal:
        load_method(library()[BATH].replace('"2 min"', f'"{interval}"'))
    assert refusal.value.place == "items.temperature.fields.scans.rows.interval"


def test_a_step_cannot_stand_for_a_standards_function():
    step = '[items.diameter.steps]\nf = "caliper.value"'
    text = library()[ADHESION].replace("mean - nominal", "mean if given(f) else nominal", 1)
    with pytest.raises(MethodError) as refusal:
        load_method(text + step)
    assert (refusal.value.code, refusal.value.place) == ("shape", "items.diameter.steps.f")


def test_a_section_prints_its_detail_without_headings_and_holds_no_columns():
    table = f'[[certificate]]\nsections = [{{ title = {TITLE}, detail = "condition" }}]'
    method = load_method(library()[TUBE] + table)
    ((*_, cell),) = certificate_tables(method, {"details": {"condition": "正常"}}, None)[-1].body
    assert (cell.text, cell.colspan) == ("正常", 1)
    with pytest.raises(MethodError, match="cannot hold columns"):
        load_method(
            library()[TUBE] + table.replace("detail", 'cells = [{columns = ["a"]}], detail')
        )
