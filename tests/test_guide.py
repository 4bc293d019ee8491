"""The user guide and the pictures that scripts/screenshots draws for the docs."""

import re
import runpy

import pytest

from tests.processes import ROOT

DOCS = ROOT / "docs"
IMAGES = DOCS / "images"


@pytest.fixture(scope="module")
def script():
    return runpy.run_path(str(ROOT / "scripts" / "screenshots"))


def pictures_in(page):
    found = re.findall(r'!\[[^\]]*\]\(([^)\s]+)|<img[^>]* src="([^"]+)', page.read_text("utf-8"))
    return [(page.parent / (markdown or html)).resolve() for markdown, html in found]


def outline(guide, language):
    """Each section's depth, with its count of steps and table rows, and its pictures."""
    parts = re.split(r"^(#+) .*$", (DOCS / guide).read_text("utf-8"), flags=re.MULTILINE)
    return [
        (
            depth,
            len(re.findall(r"^(?:\d+\.|-|\|) ", text, flags=re.MULTILINE)),
            re.findall(rf"images/(\w+)\.{language}\.png", text),
        )
        for depth, text in zip(parts[1::2], parts[2::2], strict=True)
    ]


def test_every_picture_that_the_docs_show_is_one_that_the_script_draws(script):
    pages = [ROOT / "README.md", *DOCS.rglob("*.md")]
    shown = {picture for page in pages for picture in pictures_in(page)}

    assert shown
    assert shown <= {IMAGES / name for name in script["PICTURES"]}


def test_the_stored_pictures_are_the_scripts_own_and_are_small(script):
    sizes = {path.name: path.stat().st_size for path in IMAGES.iterdir()}

    assert sizes.keys() == script["PICTURES"].keys()
    assert {name for name, size in sizes.items() if size > script["MAX_BYTES"]} == set()


def test_the_two_guides_have_the_same_sections_each_with_pictures_in_its_own_language():
    english = outline("guide.md", "en")

    assert any(pictures for _, _, pictures in english)
    assert english == outline("guide.zh.md", "zh")
