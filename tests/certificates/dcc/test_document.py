"""What a DCC says, without a database."""

import re
from datetime import date

import pytest
from lxml import etree

from certificates.dcc import render_dcc
from certificates.dcc.quantities import printed_real, series
from certificates.snapshot import Amendment, Device, Party, Replaces
from instruments import methods
from tests.certificates.printing.samples import LAB, snapshot, words
from tests.certificates.printing.test_methods import case

from .checks import assert_says_what_is_printed, checked, dcc_of, find, frozen, stated

ADHESION, BATH, TUBE = "coating-adhesion", "delineator-bath", "oscillating-tube"
PRESS = "compression-recovery"


def method(code):
    return methods.load_method(methods.library()[code])


def dcc(code, more=(), **options):
    return checked(dcc_of(method(code), case(code) | dict(more), **options))


def texts(element, path, **variables):
    return find(element, f"{path}/text()", **variables)


def limits(root, path):
    return texts(root, "//*[@id=$id]//dcc:metaData//si:real/*", id=path)


@pytest.mark.parametrize("kind", ["complete", "example"])
@pytest.mark.parametrize("code", methods.library())
def test_every_methods_dcc_is_valid_and_has_the_digits_of_its_tables(code, kind):
    says = frozen(method(code), case(code, kind), "four_outcomes")
    assert_says_what_is_printed(checked(render_dcc(says, method(code))), says)


def test_each_point_has_the_unit_of_its_row_and_psi_has_an_si_value():
    root = dcc(ADHESION)
    points = "//*[starts-with(@id, 'items.force')]/*[@refType='basic_nominalValue']//si:real/*"
    assert texts(root, points) == [
        *("1000", "\\newton", "2.5", "\\kilo\\newton", "15", "\\mega\\pascal"),
        *("68947572.93168", "\\pascal", "10000", "|psi"),
    ]
    assert texts(root, "//dcc:nonSIDefinition") == ["1 psi = 6894.757293168 \\pascal"]
    assert texts(root, "//*[@id='items.diameter.0']//si:valueXMLList") == ["20.02 20.00 20.00"]
    assert stated(root, "items.force.0.relative_error") == [("-0.27", "\\percent", "0.16", "2")]
    assert limits(root, "items.force.0.relative_error") == ["-1.0", "\\percent", "1.0", "\\percent"]
    assert limits(root, "items.force.0.repeatability") == ["1.0", "\\percent"]
    assert not find(root, "//dcc:conformity | //*[@refType='basic_conformity']")


def test_degrees_and_minutes_become_minutes_and_lose_no_digit():
    record = case(TUBE)
    record["items"]["swing_angle"][1]["tolerance"] = "0°25′"
    root = dcc(TUBE, record)
    assert stated(root, "items.swing_angle.0.left") == [("3577", "\\arcminute", "16", "2")]
    assert texts(root, "//*[@id='items.swing_angle.0.left']/*/si:label") == ["59°37′"]
    assert limits(root, "items.swing_angle.0.left")[::2] == ["3480", "3720"]
    assert limits(root, "items.swing_angle.1.left")[::2] == ["10475", "10525"]
    assert limits(root, "items.water_flow.0.flow")[::2] == ["1.71", "1.89"]


@pytest.mark.parametrize(
    ("printed", "symbol", "expanded", "k", "written"),
    [
        ("-0°03.5′", "°", "1.2′", 3, "-0°03.5′ -3.5 \\arcminute 1.2 3 0.997 normal"),
        ("±0.10", "℃", "0.05", 1, "±0.10 ℃ 0.10 \\degreecelsius 0.05 1 0.68 normal"),
        ("1200", "格", "100", 2, "1200 |格 100 2 0.95 normal"),
        ("2.0", "in", "0.1", 2, "0.0508 \\metre 0.00254 2 0.95 normal 2.0 |in 0.1 2 0.95 normal"),
    ],
)
def test_a_figure_keeps_its_sign_its_zeros_and_its_own_k(printed, symbol, expanded, k, written):
    real = printed_real(printed, symbol, {"U_text": expanded, "k": k})
    assert " ".join(real.itertext()) == written


def test_a_series_keeps_its_gaps_and_each_angles_digits():
    assert list(series(["59°40′", "", "60.0°"], "°").itertext()) == [
        "3580 NaN 60.0",
        "\\arcminute \\degree \\degree",
    ]


@pytest.mark.parametrize(
    ("rule", "tolerance", "word", "said"),
    [
        ("simple", "0.5", ["pass"], "Pass"),
        ("guard_band", "0.5", ["fail"], "Fail"),
        ("four_outcomes", "0.5", ["conditionalPass"], "Conditional pass"),
        ("four_outcomes", "0.4", ["conditionalFail"], "Conditional fail"),
        ("jjf1094", "0.5", [], "Undecided"),
    ],
)
def test_a_verdict_has_its_rule_and_the_schemas_word_if_there_is_one(rule, tolerance, word, said):
    record = case(ADHESION)
    record["items"]["force"][3]["tolerance"] = tolerance  # the error is 0.48 %, and U 0.54 %
    root = dcc(ADHESION, record, decision_rule=rule)
    (own,) = find(root, "//*[@id='items.force.3.relative_error']//dcc:metaData")
    (overall,) = find(root, "//dcc:statement[@id=$id]", id=own.get("refId"))
    assert texts(own, "dcc:conformity") == texts(overall, "dcc:conformity") == word
    assert texts(own, "dcc:declaration/*[@lang='en']") == [said]
    assert texts(own, "dcc:convention") == [methods.DECISION_RULES[rule].name.en]


def test_as_left_comes_before_as_found_and_each_has_its_own_points():
    found = {"setting": "900", "unit": "N", "resolution": "1", "readings": ["950", "951", "952"]}
    says = frozen(method(ADHESION), case(ADHESION) | {"as_found": {"force": [found]}})
    root = checked(render_dcc(says, method(ADHESION)))
    assert_says_what_is_printed(root, says)
    assert texts(root, "//dcc:status") == ["afterAdjustment", "beforeAdjustment"]
    before = "//dcc:measurementResult[2]//*[@refType='basic_nominalValue']//si:value"
    assert texts(root, before) == ["900"]


def test_conditions_are_quantities_and_the_labs_own_notes_stay_in_the_lab():
    more = {
        "environment": {"temperature": "-0.50", "humidity": "52", "surroundings": "pass"},
        "details": {"standards_before": "a private note"},
    }
    root = dcc(
        BATH, more, standards=[snapshot().standards[0].model_copy(update={"role": "thermometer"})]
    )
    assert texts(root, "//*[@refType='basic_temperature']//si:real/*") == [
        "-0.50",
        "\\degreecelsius",
    ]
    humidity = texts(root, "//*[@refType='basic_humidityRelative']//si:real/*")
    assert humidity == ["0.52", "\\one", "52", "|%RH"]
    assert texts(root, "//dcc:influenceCondition[3]//dcc:text/*") == ["符合", "Pass"]
    assert texts(root, "//dcc:certificate/dcc:referralID") == ["LX2025-0417"]
    assert "Valid until 2026-09-30" in texts(root, "//dcc:certificate//*")
    assert b"private" not in etree.tostring(root)
    assert not find(root, "//si:valueXMLList")  # the scans are in the raw record only


def test_a_check_that_the_certificate_prints_is_among_the_results():
    root = dcc(PRESS, {"details": {"precheck": "fail"}})
    assert texts(root, "//dcc:result[1]//*[@lang='en']") == ["Check before calibration", "Fail"]


def test_a_check_that_counts_in_the_verdict_has_its_own():
    source = methods.library()[PRESS].replace(
        "[details.precheck]", "[details.precheck]\njudged = true"
    )
    record = case(PRESS) | {"details": {"precheck": "fail"}}
    root = checked(dcc_of(methods.load_method(source), record, decision_rule="simple"))
    assert texts(root, "//dcc:result[1]//dcc:conformity") == ["fail"]


def test_a_method_that_gives_p_has_each_points_own_k():
    source = methods.library()[BATH].replace("interval_months =", "p = 0.99\ninterval_months =")
    own_k = methods.load_method(re.sub(r'{ U = ("\w+") }', r"\g<0>, { k = \1 }", source))
    says = frozen(own_k, case(BATH))
    root = checked(render_dcc(says, own_k))
    assert_says_what_is_printed(root, says)
    assert len(set(texts(root, "//si:coverageFactor"))) > 1
    assert set(texts(root, "//si:coverageProbability")) == {"0.99"}


def test_a_grid_that_a_certificate_prints_has_a_series_for_each_sensor():
    source = methods.library()[BATH] + '\n[[certificate]]\nitem = "temperature"\ngrid = "scans"\n'
    root = checked(dcc_of(methods.load_method(source), case(BATH)))
    scans = case(BATH)["items"]["temperature"][0]["scans"]
    sensors = texts(root, "//*[@id='items.temperature.0']//si:valueXMLList")
    assert sensors == [" ".join(sensor) for sensor in zip(*scans, strict=True)]


def test_what_is_outside_the_accredited_scope_is_marked():
    scope = [{"item": "height", "result": "height", "absolute": "0.1 mm"}]
    outside = "//*[*/*[@refType='basic_isInCMC'][dcc:valid='false']]/@id"
    some, every = dcc(BATH, scope=scope, outside_scope="some"), dcc(BATH, outside_scope="all")
    assert set(find(every, outside)) - set(find(some, outside)) == {"items.height.0.height"}
    assert find(some, "//dcc:statement[contains(., 'marked †')]")
    assert find(every, "//dcc:statement[contains(., 'All results')]")
    assert not find(dcc(BATH), outside)


def test_a_specimen_a_due_date_and_a_replacement_are_stated():
    change = Amendment(label=words("出厂编号", "Serial No."), old=words("A*1*"), new=words(""))
    replaces = Replaces(
        number="JZ-7", issued_on=date(2026, 1, 2), reason="笔误", amendments=[change]
    )
    root = dcc(BATH, specimen=True, interval_months=6, replaces=replaces, place=LAB.address)
    assert "SPECIMEN" in texts(root, "//*[@id='specimen']//*[@lang='en']")[0]
    due = "//*[@refType='basic_recalibration']/*[not(*)]"
    assert texts(root, due) == ["2026-09-03", "P6M"]
    assert texts(root, "//dcc:reportAmendedSubstituted/*") == ["substituted", "JZ-7"]
    assert {"笔误", "2026-01-02", "A*1*"} <= set(texts(root, "//*[@id='replaces']//*"))
    assert texts(root, "//dcc:performanceLocation") == ["laboratory"]
    assert not find(dcc(BATH), f"{due} | //*[@id='specimen'] | //dcc:reportAmendedSubstituted")


def test_users_text_stays_text():
    typed = " <b>&amp; ]]> *U* \x01\ufffe\u202e\r\n第二行 "
    root = dcc(
        BATH,
        customer=Party(name=typed, phone=typed, email=" "),
        device=Device(name=typed, model=typed, serial="\u200b"),
        remarks=typed,
    )
    kept = "<b>&amp; ]]> *U* [U+0001][U+FFFE]\n第二行"
    assert list(root.itertext()).count(kept) == 5
    assert texts(root, "//dcc:item//dcc:value") == ["JZ2026-00042"]  # for want of a serial


def test_a_methods_names_may_be_in_any_script():
    source = methods.library()[BATH].replace("uniformity =", "㐀 =").replace('"uniformity"', '"㐀"')
    source = source.replace("results.uniformity", 'results."㐀"').partition("[[examples]]")[0]
    root = checked(dcc_of(methods.load_method(source), case(BATH)))
    assert stated(root, "items.temperature.0.-3400-")
