"""The certificate and the raw record as PDF/A, drawn from a snapshot alone.

Importing this package is cheap: WeasyPrint loads with the first document.
"""

from certificates.printing.documents import Rendered, render_certificate, render_record
from certificates.printing.printable import check_printable

__all__ = ["Rendered", "check_printable", "render_certificate", "render_record"]
