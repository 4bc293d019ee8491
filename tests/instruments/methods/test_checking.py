import json
import re
import tomllib

import jsonschema
import pytest
from django.core.management import CommandError, call_command
from django.utils import translation

from instruments.methods import examples, library
from instruments.methods.checking import check_file, json_schema
from instruments.methods.checking.lines import Lines
from tests.instruments.methods.cases import ADHESION
from tests.processes import ROOT

SHIPPED = library() | examples()


@pytest.mark.parametrize("code", SHIPPED)
def test_a_shipped_file_passes_and_fits_the_schema(code):
    report = check_file(SHIPPED[code])

    assert [fault.message() for fault in report.faults] == []
    assert report.examples
    jsonschema.validate(tomllib.loads(SHIPPED[code]), json_schema())


def test_the_published_schema_is_the_formats():
    published = json.loads((ROOT / "docs" / "method.schema.json").read_text("utf-8"))

    assert published == json_schema(), "Run `make schema`."


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"mean - nominal"', '"mean - nominl"', "“nominl” is not known here. Use one of: nominal."),
        ('"mean - nominal"', '"mean - error"', "error → error"),
        ('"mean - nominal"', '"mean - 1 N"', "N cannot be subtracted from mm, in “mean - 1 N”"),
        ('"mean - nominal"', "mean - nominal", "formulas in quotes"),
        ('"mean - nominal"', "“mean - nominal”", 'full-width “ at column 11. Type ".'),
        ('"mean - nominal"', '"mean - nominal', "Close the quotes"),
        ("interval_months", "interval_month", "no such key. Use one of: interval_months."),
        ("interval_months = 12", 'interval_months = "a year"', "whole number"),
        ("interval_months = 12", "interval_months = 0", "at least 1"),
        ('standard = "caliper"', 'standrd = "caliper"', "Use one of: standard."),
        ('standard = "caliper"', 'part = "all", standard = "caliper"', '"accuracy", "certificate"'),
        ('"nominal", "tolerance",', '"nominal", "tolerance", { reslt = "x" },', "one of: result."),
        ('code = "coating-adhesion"', 'code = "Coating"', "small letters"),
        ("value = -9.33333333333", "value = -9.3", "expects value = -9.3, but the formulas give"),
        ('U_text = "17"', 'U_text = "16"', "give U_text = 17."),
        ('"force.0.set_force"', '"force.0.set_forc"', "Use one of: force.0.set_force"),
        ('["5351", "5376", "5351"]', '["5351", "53x6", "5351"]', "“53x6” is not a number"),
    ],
)
def test_a_fault_is_shown_at_its_line_with_a_suggestion(old, new, words):
    text = library()[ADHESION]

    (fault,) = check_file(text.replace(old, new, 1)).faults

    assert fault.line == text[: text.index(old)].count("\n") + 1
    assert words in fault.message()


def test_all_the_wrong_keys_are_shown_at_once():
    text = library()[ADHESION].replace("clause =", "clauses =")

    assert len(check_file(text).faults) == text.count("clauses =") > 1


def test_a_method_without_an_example_does_not_pass():
    report = check_file(library()[ADHESION].partition("[[examples]]")[0])

    assert [fault.code for fault in report.faults] == ["no_example"]
    assert "force.error" in report.unchecked


def test_every_key_is_found_on_its_line():
    lines = Lines(
        '''# a = 1
        a."b.c" = """
        [not.a.table] """" # ]
        [[t]]
        [[t]]
        list = [ 1.5, # ,
          { k = 'x]' },
          [2026-03-05 08:00:00],
        ]
        [t.inner]
        [[t.rows]]
        名 = 1'''
    )
    places = ["a.b.c", "t.0", "t.1", "t.1.list.0", "t.1.list.1.k", "t.1.list.2.0"]
    places += ["t.1.inner.missing", "t.1.rows.0.名", "not.a.table"]

    assert [lines[place] for place in places] == [2, 4, 5, 6, 7, 8, 10, 12, 1]


@pytest.mark.parametrize(
    ("old", "new", "status"), [("format = 1", "format =", 2), ('text = "-9"', 'text = "9"', 1)]
)
def test_the_command_names_file_and_line(tmp_path, capsys, old, new, status):
    text, good, bad = library()[ADHESION], tmp_path / "good.toml", tmp_path / "bad.toml"
    good.write_text(text, "gb18030", newline="\r\n")
    bad.write_text(text.replace(old, new, 1), "utf-8-sig")

    call_command("check_method", good)
    assert "5 of 5 results agree" in capsys.readouterr().out
    with pytest.raises(CommandError) as failure:
        call_command("check_method", good, bad)

    assert failure.value.returncode == status
    assert f"{bad}:{text[: text.index(old)].count(chr(10)) + 1}: " in capsys.readouterr().err


def test_the_tutorial_builds_a_method_that_passes():
    tutorial = (ROOT / "docs" / "methods.md").read_text("utf-8").partition("\n## The file")[0]

    report = check_file("\n".join(re.findall(r"```toml\n(.*?)```", tutorial, re.S)))

    assert [fault.message() for fault in report.faults] == []
    assert report.unchecked == []


@pytest.mark.parametrize(
    ("formula", "said"),
    [
        ("mean + 1 N", "mm and N cannot be added, in “mean + 1 N”. Check the units."),
        ("2 * (mean**2 + 1)", "mm² and a plain number cannot be added, in “(mean**2) + 1”."),
        ("mean / 1 s", "The formula gives mm/s, but the result's unit is mm."),
        ("mean * 1 L/min", "The formula gives (L/min)·mm, but the result's unit is mm."),
        ("exp(mean)", "“exp(mean)” has mm where it needs a plain number."),
        ("readings", "a series of readings where it needs one number. Use mean()"),
        ("mean * 1 Mpa / 1 kPa", "the unit “Mpa”, and cannot convert it. Did you mean MPa / mPa?"),
    ],
)
def test_a_fault_of_dimension_is_said_in_the_units_as_written(formula, said):
    (fault,) = check_file(library()[ADHESION].replace("mean - nominal", formula, 1)).faults

    assert said in fault.message()


def test_the_words_for_shapes_are_translated():
    (fault,) = check_file(library()[ADHESION].replace("mean - nominal", "readings", 1)).faults

    with translation.override("zh-hans"):
        assert "测量列" in fault.message(translation.gettext, "zh")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("mn", "mN / MN"), ("KN", "kN"), ("ohms", "Ω"), ("uW", "μW"), ("HRC", ""), ("T", "")],
)
def test_a_unit_that_is_probably_mistyped_loads_with_a_suggestion(typed, meant):
    text = library()[ADHESION] + f'[details.x]\ntitle = {{ zh = "", en = "" }}\nunit = "{typed}"'

    report = check_file(text)

    assert report.passed
    suggested = [(doubt.line, doubt.problem.params["meant"]) for doubt in report.doubts]
    assert suggested == [(text.count("\n") + 1, meant)] * bool(meant)


def test_faults_that_do_not_follow_from_each_other_are_shown_at_once():
    text = library()[ADHESION].replace("mean**2", "mean").replace('"0.5 mm"', '"0.5 N"')
    text = text.replace('"nominal", "tolerance",', '"nominal", "tolerence",', 1)

    assert [fault.place for fault in check_file(text).faults] == [
        "items.diameter.results.area.formula",  # and not again where the force uses it
        "items.diameter.results.error.limit.within",
        "items.diameter.record.0.columns.1",
    ]
