import pytest

from certificates.printing import filters, render_certificate
from certificates.printing.grid import lay_out
from instruments.methods.tables import Cell, Choice, Entry, Table

from .samples import heading, misplaced_words, pages, poppler, snapshot, table, words


def printed(*tables, **changes):
    pdf = render_certificate(snapshot(tables=tables, **changes)).pdf
    assert misplaced_words(pdf) == []
    return pdf


def test_a_table_that_runs_over_a_page_repeats_its_title_stage_and_head():
    first, second = pages(printed(table(1), tables_as_found=(table(40),)))[2:]
    head = "调整前Asfound示值误差Indicationerror校准点Point12"
    assert head + "100.00" in first
    assert second.startswith(head)
    assert all(f"{row}.00{row}.01{row}.02" in first + second for row in range(100, 140))


def test_a_cell_that_spans_more_than_a_page_is_repeated():
    first, *others = table(40).body
    spanned = Table(body=((heading("正压力", rowspan=40), *first), *others))
    results = pages(printed(spanned))[2:]
    assert [("正压力" in page) for page in results] == [True, True]
    assert all(f"{row}.00{row}.01{row}.02" in "".join(results) for row in range(100, 140))


def test_rows_under_one_spanning_cell_move_to_the_next_page_together():
    first, *others = table(12).body
    spanned = Table(title=words("成组"), body=((heading("正压力", rowspan=12), *first), *others))
    _full, next_page = pages(printed(table(28), spanned))[2:]
    assert next_page.startswith("成组正压力100.00")


def test_a_table_too_wide_is_split_and_no_number_is_broken():
    found = poppler("pdftotext", printed(table(1, 40)), output=["-"]).decode().split()
    assert [found.count(f"100.{column:02}") for column in range(40)] == [3] + [1] * 39


def test_a_long_unbroken_text_wraps_within_its_cell():
    row = (Cell(text="W" * 150), Cell(text="12345.678"), Cell(text="长" * 150))
    assert "W" * 150 + "12345.678" + "长" * 150 in pages(printed(Table(body=(row,))))[2]


def test_a_choice_prints_as_its_label():
    passed = Choice(value="pass", label=words("符合"))
    cell = Cell(text="pass", entry=Entry(path="check", name=words("检查"), choices=(passed,)))
    (grid,) = lay_out(Table(body=((cell,),)))
    assert filters.content(grid.groups[0][0][0].cell) == '<span class="inline">符合</span>'


def test_a_short_row_is_filled_with_blank_cells():
    (grid,) = lay_out(Table(body=(table().body[0], (Cell(text="1"),))))
    assert [[placed.cell.text for placed in row] for (row,) in grid.groups] == [
        ["100.00", "100.01", "100.02"],
        ["1", "", ""],
    ]


@pytest.mark.parametrize(
    ("cell", "markup"),
    [
        (Cell(text="-0.05"), "−0.05"),
        (Cell(text="-0.05", unit="mm"), "−0.05 mm"),
        (Cell(text="1.0e-5"), "1.0e-5"),
        (Cell(text="A-1 -2"), "A-1 -2"),
        (Cell(text="*q* <b>"), "*q* &lt;b&gt;"),
        (heading("*U*", unit="N"), '<i>U</i><span class="unit">(N)</span>'),
        (heading("*F*m − *F*"), "<i>F</i><sub>m</sub>\xa0−\xa0<i>F</i>"),
        (heading("*U* (*k* = 2)"), "<i>U</i>\xa0(<i>k</i>\xa0=\xa02)"),
        (
            heading("误差 *q*", "<*q*"),
            '误差 <i>q</i> <small lang="en">&lt;<i>q</i></small>',
        ),
    ],
)
def test_quantities_are_italic_units_upright_and_a_minus_is_a_minus(cell, markup):
    assert filters.content(cell) == markup


def test_a_standards_accuracy_has_its_symbols_in_italics_and_its_units_upright():
    assert filters.accuracy("U = 2 kN (k=2)") == "<i>U</i> = 2 kN (<i>k</i>=2)"
    assert filters.accuracy("±(1 N·m + 10⁻⁵·L)") == "±(1 N·m + 10⁻⁵·<i>L</i>)"
    assert filters.accuracy("< 1 V: ±3 μV; ≥ -1 V: ±1 mV") == "&lt; 1 V: ±3 μV;<br>≥ −1 V: ±1 mV"
    assert filters.accuracy("≤ 1 V: MPE: ±(3 μV + 1 %)") == "≤ 1 V: MPE:<br>±(3 μV + 1 %)"
