import pytest

from instruments.methods import UnreadableFile, blank_record, points_of, read_record
from tests.instruments.methods.cases import ADHESION, BATH, METHODS, TUBE, complete


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "gb18030"]
)
def test_a_record_is_read_as_people_save_it_with_its_digits(encoding):
    data = '{"tube": "摆管 [NaN", "readings": [5.90, 1e999, 3]}'.encode(encoding)
    assert read_record(data) == {"tube": "摆管 [NaN", "readings": ["5.90", "1e999", "3"]}


@pytest.mark.parametrize(
    ("data", "code", "line"),
    [
        (b'{"a": {"b": 1},\n"b": 2,\n"\\u0061": 3}', "duplicate_key", 3),
        (b'{\n"a": NaN}', "not_a_number", 2),
        (b'{\n"a": 1,\n}', "json", 3),
        (b"[" * 100_000, "too_deep", 1),
        (b"[]", "wrong_shape", 1),
        (b"", "json", 1),
        (b"{\xff\xff}", "json", 1),
        ('{\n"a": "摆管雨淋试验'.encode() + b'\xff"}', "encoding", 2),
        (b" " * 2_100_000, "too_large", 1),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_no_record_is_refused_with_its_line(data, code, line):
    with pytest.raises(UnreadableFile) as refusal:
        read_record(data)
    assert (refusal.value.code, refusal.value.line) == (code, line)


@pytest.mark.parametrize("text", ["20 °C", "1 µm", "59°40'", "±0.5 mm²"])
def test_a_western_code_page_does_not_turn_into_chinese(text):
    assert read_record(f'{{"a": "{text}"}}'.encode("cp1252")) == {"a": text}


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (" \n", "The file is empty"),
        ('{"a": [1,]}', "a comma comes before"),
        ('{"a": 1 // mm\n}', "has a comment"),
        ('{"a": 1，"b": 2}', "has ， where"),
        ("{“a”: 1}", "has “ where"),
        ('```json\n{"a": 1}\n```', "has ` where"),
        ('{"a": 1', "is not valid JSON"),
    ],
)
def test_a_usual_slip_is_called_by_its_name(text, said):
    with pytest.raises(UnreadableFile, match=said):
        read_record(text.encode())


def test_a_blank_record_has_the_methods_points():
    rows = blank_record(METHODS[BATH])["items"]["temperature"]
    assert [(row["setting"], row["scans"]) for row in rows] == [
        (t, [[""] * 5] * 16) for t in ("5", "50")
    ]
    timings = blank_record(METHODS[TUBE])["items"]["angular_velocity"]
    assert [(row["cycle_angle"], row["cycles"]) for row in timings] == [("60", "10"), ("360", "5")]


def test_last_times_points_carry_over_and_its_readings_never_do():
    last = complete(ADHESION, {"items.force.3.study": ["1", "2"], "items.force.3.tolerance": "2"})
    assert points_of(METHODS[ADHESION], last["items"])["force"][3] == {
        "setting": "10000", "unit": "psi", "dolly": "2", "resolution": "1", "tolerance": "2",
        "readings": [""] * 3, "study": [""] * 10,
    }  # fmt: skip


@pytest.mark.parametrize("pair", [r'"a": "\ud800"', r'"\uDFFF": "a"', r'"a": ["\ude00\ud83d"]'])
def test_half_a_character_is_refused_with_its_line(pair):
    with pytest.raises(UnreadableFile, match="Line 2 holds half of a character"):
        read_record(f"{{\n{pair}}}".encode())


def test_an_escaped_pair_and_an_escaped_backslash_are_whole_characters():
    assert read_record(rb'{"a": "\ud840\udc00 \\ud800"}') == {"a": "𠀀 \\ud800"}
