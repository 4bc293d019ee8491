from instruments.authoring.versions import MOST_LINES, changes_between
from instruments.methods import library

SHIPPED = library()["coating-adhesion"]


def test_one_digit_is_shown_with_its_line_and_its_table():
    new = SHIPPED.replace('within = "0.5 mm"', 'within = "0.8 mm"')

    [passage] = changes_between(SHIPPED, new)

    number = SHIPPED[: SHIPPED.index('within = "0.5 mm"')].count("\n") + 1
    changed = [(x.kind, x.number, x.changed) for x in passage.lines if x.kind != "same"]
    assert changed == [("removed", number, "5"), ("added", number, "8")]
    assert passage.table == "[items.diameter.results.error]"
    assert changes_between(SHIPPED, SHIPPED) == []


def test_each_side_reads_as_its_text():
    old, new = "aa\nb\nc\nd", "aaa\nb\nx\ny\nd\n"
    many = "\n" * MOST_LINES

    for before, after in ((old, new), (new, old), (old + many, new)):
        lines = [line for passage in changes_between(before, after) for line in passage.lines]
        for text, without in ((before, "added"), (after, "removed")):
            kept = (x.before + x.changed + x.after for x in lines if x.kind != without)
            assert "\n".join(kept) == text
