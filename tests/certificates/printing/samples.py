"""Snapshots to print, and poppler's reading of what was printed."""

import re
import subprocess
from datetime import date
from io import BytesIO
from itertools import combinations

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from PIL import Image

from certificates.snapshot import (
    Device,
    Fact,
    Issuer,
    Party,
    Signer,
    Snapshot,
    Specification,
    StandardUsed,
)
from instruments.methods.tables import Cell, Table, Text

DAY = date(2026, 3, 5)
LAB = Issuer(
    name="示例计量检测研究院",
    name_en="Example Institute of Metrology and Testing",
    address="示例市高新区计量路 18 号",
    address_en="18 Metrology Road, Example City",
    phone="010-0000 0000",
    email="lab@example.org",
    website="www.example.org",
)


def words(zh, en=""):
    return Text(zh=zh, en=en or zh)


def heading(zh, en="", **more):
    return Cell(label=words(zh, en), heading=True, **more)


def table(rows=2, columns=3):
    """Whose readings all differ: the one in row 12 and column 3 is 112.03."""
    return Table(
        title=words("示值误差", "Indication error"),
        head=((heading("校准点", "Point"), *(heading(str(n)) for n in range(1, columns))),),
        body=tuple(
            tuple(Cell(text=f"{100 + row}.{column:02}") for column in range(columns))
            for row in range(rows)
        ),
    )


def snapshot(**changes):
    standard = StandardUsed(
        role="force_gauge",
        name="标准测力仪",
        model="FG-10",
        number="BZ-001",
        range="0 kN～10 kN",
        accuracy="U = 0.1 % (k = 2)",
        certificate="LX2025-0417",
        issuer="示例省计量科学研究院",
        valid_until=date(2026, 9, 30),
    )
    fields = {
        "number": "JZ2026-00042",
        "record_number": "YS2026-00057",
        "qr_text": "https://lab.example.org/v/4tq0Zr8m1XbW7nVd2sKfLg",
        "lab": LAB,
        "customer": Party(
            name="示例涂料有限公司", address="示例市工业园区 7 号", phone="0000 0000"
        ),
        "device": Device(
            name="涂层附着力测试仪", model="AT-20", serial="A-1024", manufacturer="示例仪器厂"
        ),
        "specification": Specification(
            method="sample",
            version="0" * 64,
            title=words(
                "涂层附着力测试仪校准规范", "Calibration Specification for Coating Adhesion Tester"
            ),
            code=words("征求意见稿", "Draft"),
        ),
        "received_on": date(2026, 3, 2),
        "calibrated_on": date(2026, 3, 4),
        "issued_on": DAY,
        "calibrator": Signer(name="校准员甲", signed_on=DAY),
        "verifier": Signer(name="核验员乙", signed_on=DAY),
        "approver": Signer(name="批准人丙", post="技术负责人", signed_on=DAY),
        "place": "本院力学实验室",
        "environment": (
            Fact(label=words("温度", "Temperature"), value=words("23.1 ℃")),
            Fact(label=words("相对湿度", "Relative humidity"), value=words("52 %")),
        ),
        "details": (),
        "standards": (standard,),
        "tables": (table(),),
        "record_tables": (table(),),
        "results": {"items": {"force": [{"error": {"U": 0.1, "k": 2}}]}},
    }
    return Snapshot(**fields | changes)


def stored_image(name, colour, size=(300, 200)):
    file = BytesIO()
    Image.new("RGBA", size, colour).save(file, "PNG")
    return default_storage.save(name, ContentFile(file.getvalue()))


def poppler(program, pdf, *options, output=()):
    command = [program, *options, "-", *output]
    return subprocess.run(command, input=pdf, capture_output=True, check=True).stdout


def pages(pdf):
    """Each page's text in the order drawn, without the spaces that layout adds and drops."""
    text = poppler("pdftotext", pdf, "-raw", output=["-"]).decode()
    return ["".join(page.split()) for page in text.split("\f")[:-1]]


def picture(pdf, page=1):
    """At one pixel to the point."""
    options = ["-r", "72", "-f", str(page), "-l", str(page)]
    return Image.open(BytesIO(poppler("pdftoppm", pdf, *options)))


def colour(*rgb):
    """Poppler takes colours through the file's ICC profile, which may move one by a step."""
    return pytest.approx(rgb, abs=1)


def misplaced_words(pdf):
    """Words that leave the printable part of an A4 page, or lie over one another."""
    word = re.compile(r'<word xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)<')
    misplaced = []
    for page in poppler("pdftotext", pdf, "-bbox", output=["-"]).decode().split("<page ")[1:]:
        boxes = [_inked(*map(float, corners), text) for *corners, text in word.findall(page)]
        assert boxes
        misplaced += [b for b in boxes if b[0] < 36 or b[1] < 14 or b[2] > 560 or b[3] > 828]
        misplaced += [
            (a, b)
            for a, b in combinations(boxes, 2)
            if a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]
        ]
    return misplaced


def _inked(left, top, right, bottom, text):
    """A word's box, less the blank that its font keeps around the letters."""
    blank = (bottom - top) / 5
    return left + 0.5, top + blank, right - 0.5, bottom - blank, text
