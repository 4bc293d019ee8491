"""Registers as people keep them, and the steps of an import in one call."""

import io

from openpyxl import Workbook

from instruments.registers.importing import carry_out, read
from instruments.registers.previews import told

DEVICES = """委托单位,器具名称,型号规格,出厂编号,管理编号,证书编号,校准日期,有效期至
甲检测公司,数显卡尺,0-150,00123,GL-1,JZ-1,2025年3月5日,2026.3.4
丙电子厂,压力表,Y-100,12E345,/,,,20260601
丙电子厂,温度计,—,无,,JZ-3,45721,
"""


def workbook(*merged, formats=(), **sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    for cells in merged:
        sheet.merge_cells(cells)
    for cell, number_format in dict(formats).items():
        sheet[cell].number_format = number_format
    book.save(file := io.BytesIO())
    return file.getvalue()


def reading(content, register="devices", **answers):
    return read(register, content.encode() if isinstance(content, str) else content, answers)


def imported(user, content, register="devices", **answers):
    """What the preview says of each row, by its number. It is imported unless one is refused."""
    plan, _ = carry_out(user, reading(content, register, **answers), "台账.xlsx")
    assert not plan.layout.questions
    return {line.number: told(line, plan.layout) for line in plan.lines}


def outcomes(rows):
    return [row["outcome"] for row in rows.values()]


def codes(rows, kind="problems"):
    return [(n, each["column"], each["code"]) for n, row in rows.items() for each in row[kind]]
