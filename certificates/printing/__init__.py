"""The certificate and the raw record as PDF/A, drawn from a snapshot alone.

Importing this package is cheap: WeasyPrint loads with the first document.
"""

from certificates.printing.documents import (
    Rendered,
    draft_for_the_screen,
    render_certificate,
    render_pdf,
    render_record,
)
from certificates.printing.printable import check_printable

__all__ = [
    "Rendered",
    "check_printable",
    "draft_for_the_screen",
    "render_certificate",
    "render_pdf",
    "render_record",
]
