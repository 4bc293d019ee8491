import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

import pytest
from fontTools.ttLib import TTFont
from pyhanko.pdf_utils.reader import PdfFileReader

from certificates.printing import fonts, render_certificate
from certificates.snapshot import Device, Issuer, Party

from .samples import (
    LAB,
    colour,
    misplaced_words,
    pages,
    picture,
    poppler,
    snapshot,
    stored_image,
    table,
    words,
)

SYMBOLS = "10⁻⁵⁰⁶t₀₁₂−′″℃μΩ±×≤≥√‰łş"
MARKUP = '<img src=file:///etc/hostname></td><style>*{content:"x"}</style>\'&amp;*q*{{7}}'


@pytest.fixture(scope="module")
def plain():
    return render_certificate(snapshot()).pdf


@pytest.fixture(scope="module")
def full():
    changes = {
        "specimen": True,
        "number": 'JZ"};\\<b>',
        "lab": LAB.model_copy(update={"authorisation": "授权号0007"}),
        "device": Device(name=MARKUP, serial="A-1"),
        "sampling": "随机抽取一台",
        "deviation": "湿度超出范围",
        "remarks": SYMBOLS,
        "tables_as_found": (table(1),),
        "conformity": words("符合要求，简单接受", "Conforms"),
        "interval_months": 18,
    }
    return render_certificate(snapshot(**changes), draft=True).pdf


def test_the_cover_names_lab_customer_device_signers_and_dates(plain):
    cover = pages(plain)[0]
    for said in (
        "校准证书CalibrationCertificate",
        "示例计量检测研究院",
        "示例市高新区计量路18号",
        "lab@example.org",
        "Customer示例涂料有限公司",
        "Address示例市工业园区7号",
        "Instrument涂层附着力测试仪",
        "ModelAT-20",
        "SerialNo.A-1024",
        "Manufacturer示例仪器厂",
        "Approvedby批准人丙（技术负责人）",
        "Verifiedby核验员乙",
        "Calibratedby校准员甲",
        "Dateofreceipt2026年03月02日",
        "Dateofcalibration2026年03月04日",
        "Dateofissue2026年03月05日",
    ):
        assert said in cover


def test_the_second_page_gives_conditions_traceability_and_statements(plain):
    second = pages(plain)[1]
    for said in (
        "《涂层附着力测试仪校准规范》征求意见稿",
        "本院力学实验室",
        "23.1℃",
        "标准测力仪FG-10BZ-0010kN～10kNU=0.1%(k=2)LX2025-0417示例省计量科学研究院2026-09-30",
        "仅对本次所校准的对象有效",
        "不得部分复制",
        "加盖校准专用章",
    ):
        assert said in second


def test_results_end_with_the_coverage_factor_and_the_end_mark(plain):
    assert re.search("101.02.*k=2.*以下空白", pages(plain)[-1])


def test_the_coverage_factor_is_that_of_the_results():
    results = {"items": {"force": [{"mean": {}, "error": {"U": 0.1, "k": 3}}]}}
    last = pages(render_certificate(snapshot(results=results)).pdf)[-1]
    assert "k=3" in last
    assert "95%" not in last


def test_every_page_has_the_number_and_its_place_among_the_pages(plain):
    assert len(pages(plain)) == 3
    for n, page in enumerate(pages(plain), 1):
        assert "JZ2026-00042" in page
        assert f"第{n}页共3页" in page


@pytest.mark.parametrize(
    "said",
    ["授权说明", "抽样", "调整前", "调整后", "符合性声明", "复校时间间隔", "备注", "样张", "草稿"],
)
def test_an_optional_part_is_printed_only_when_there_is_one(plain, full, said):
    assert said in "".join(pages(full))
    assert said not in "".join(pages(plain))


def test_optional_parts_say_what_the_snapshot_holds(full):
    in_order = "授权号0007.*随机抽取一台.*湿度超出范围.*调整前.*调整后.*简单接受.*18个月"
    assert re.search(in_order, "".join(pages(full)))


def test_a_draft_and_a_specimen_are_marked_on_every_page(full):
    assert all("DRAFT" in page and "SPECIMEN" in page for page in pages(full))


def test_users_text_stays_text(full):
    assert MARKUP.replace(" ", "") in pages(full)[0]
    assert all('JZ"};\\<b>' in page for page in pages(full))


def test_only_our_own_fonts_are_used_and_each_is_embedded_with_its_unicode_map(full):
    assert SYMBOLS in pages(full)[-1]
    listed = poppler("pdffonts", full).decode().splitlines()[2:]
    assert {re.match(r"[A-Z]{6}\+([\w-]+).* yes yes yes ", line)[1] for line in listed} == {
        "LabCal-Serif",
        "LabCal-Italic",
        "LabCal-Song",
        "LabCal-Hei",
    }


def test_a_chinese_subset_numbers_its_cids_as_its_glyphs():
    subset = TTFont(BytesIO(fonts.SONG.subset(set("校准"))))
    assert subset.getGlyphOrder() == [".notdef", "cid00001", "cid00002"]


def test_logo_and_accreditation_mark_stand_either_side_of_the_labs_name():
    images = {
        "logo": stored_image("logo.png", (0, 0, 255, 255)),
        "accreditation_mark": stored_image("mark.png", (0, 255, 0, 255)),
    }
    pdf = render_certificate(snapshot(lab=LAB.model_copy(update=images))).pdf
    assert picture(pdf).getpixel((105, 100)) == colour(0, 0, 255)
    assert picture(pdf).getpixel((490, 100)) == colour(0, 255, 0)
    drawn = PdfFileReader(BytesIO(pdf)).root["/Pages"]["/Kids"][0]["/Resources"]["/XObject"]
    bitmaps = [drawn[name] for name in drawn if drawn[name]["/Subtype"] == "/Image"]
    assert [bool(bitmap["/Interpolate"]) for bitmap in bitmaps] == [False, False]


def test_a_long_name_and_address_stay_on_the_cover():
    customer = Party(name="长" * 120, name_en="W" * 120, address="路" * 150)
    rendered = render_certificate(snapshot(customer=customer))
    assert (len(pages(rendered.pdf)), rendered.seal_page) == (3, 0)
    assert "长" * 120 + "W" * 120 in pages(rendered.pdf)[0]
    assert misplaced_words(rendered.pdf) == []


def test_a_cover_that_cannot_fit_runs_on_with_its_seal_and_loses_nothing():
    party = {"name": "名" * 200, "name_en": "W" * 200, "address": "路" * 300, "contact": "联" * 99}
    device = Device(name="器" * 200, model="M" * 99, serial="9" * 99, manufacturer="厂" * 200)
    rendered = render_certificate(
        snapshot(lab=Issuer(**party), customer=Party(**party), device=device)
    )
    assert "发证单位" in pages(rendered.pdf)[rendered.seal_page]
    assert rendered.seal_page == 1
    assert "".join(pages(rendered.pdf)[:2]).count("路") == 600
    assert misplaced_words(rendered.pdf) == []


def test_threads_each_get_their_own_certificate():
    names = ["鑫", "淼", "焱"]
    with ThreadPoolExecutor(3) as pool:
        made = pool.map(render_certificate, [snapshot(customer=Party(name=n)) for n in names])
    covers = [pages(rendered.pdf)[0] for rendered in made]
    assert [[name for name in names if name in cover] for cover in covers] == [[n] for n in names]


def test_importing_loads_neither_weasyprint_nor_pyhanko():
    code = "import sys, certificates.signing; print({'weasyprint', 'pyhanko'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
