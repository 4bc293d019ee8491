"""Rendering and signing each method's certificate, beside a plain call of WeasyPrint."""

from collections.abc import Callable, Iterator
from unittest.mock import patch

from weasyprint import CSS, HTML
from weasyprint.text.fonts import FontConfiguration

from benchmarks.lab import demo_lab
from benchmarks.measuring import Row, time_ratio

# isort: split
from certificates.dcc import render_dcc
from certificates.printing import documents, fonts, render_certificate, typesetter
from certificates.printing.markup import fill
from certificates.signing import sign
from certificates.snapshot import Snapshot
from instruments.methods import library, load_method
from labcal.demo.register import examples
from labcal.demo.work import Bench

UNIT = "× a plain WeasyPrint call"
SOURCES = library()


def plain_call(snapshot: Snapshot) -> Callable[[], bytes]:
    """It is given every start: its HTML is ready, its fonts are loaded, and it makes no PDF/A."""
    page = fill("print/certificate.html", dict(snapshot) | {"draft": False, "cover": "roomy"})
    assets = typesetter._stylesheets() | {
        "font:song": bytes(fonts.SONG.face.blob.data),
        "font:hei": bytes(fonts.HEI.face.blob.data),
        # Whole, but no longer variable, which WeasyPrint would take seconds to work out.
        "font:latin": fonts.LATIN.subset(set(fonts.LATIN.characters)),
        "font:italic": fonts.ITALIC.subset(set(fonts.ITALIC.characters)),
        **{f"image:{name}": data for name, data in documents._pictures(snapshot).items()},
    }
    fetcher, loaded = typesetter.Assets(assets), FontConfiguration()
    CSS(url="style:fonts.css", url_fetcher=fetcher, font_config=loaded)
    assets["style:fonts.css"] = b""
    return lambda: HTML(string=page, url_fetcher=fetcher).write_pdf(font_config=loaded)


def signed(snapshot: Snapshot) -> bytes:
    dcc = render_dcc(snapshot, load_method(SOURCES[snapshot.specification.method]))
    return sign(render_certificate(snapshot, dcc=dcc), snapshot)


def without_the_library(snapshot: Snapshot) -> bytes:
    with patch("weasyprint.pdf.fonts.harfbuzz_subset", None):
        return signed(snapshot)


def rows() -> Iterator[Row]:
    with demo_lab():
        snapshots = [Bench().issued(example, 1).snapshot for example in examples().values()]
        plain_calls = [plain_call(snapshot) for snapshot in snapshots]

        def ratio(ours: Callable[[Snapshot], bytes]) -> float:
            return time_ratio(
                lambda: [ours(snapshot) for snapshot in snapshots],
                lambda: [call() for call in plain_calls],
                rounds=5,
            )

        yield Row("Rendering and signing a certificate", ratio(signed), UNIT, at_most=1.2)
        lacking = ratio(without_the_library)
        yield Row("The same, where libharfbuzz-subset0 is missing", lacking, UNIT, at_most=1.2)
        largest = max(len(signed(snapshot)) for snapshot in snapshots) / 1000
        yield Row("The largest signed certificate", largest, "KB", at_most=200)
        plain = max(len(call()) for call in plain_calls) / 1000
        yield Row("The largest from a plain call, unsigned", plain, "KB")
