"""Against an RFC 3161 server that the test starts on the loopback address."""

from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, HTTPServer
from io import BytesIO
from threading import Thread

import pytest
from asn1crypto import tsp
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import rsa
from pyhanko.keys import internal
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.timestamps import DummyTimeStamper

from certificates.signing import check_signature, ensure_key, sign
from certificates.signing.refusals import NoTimeStamp
from tests.certificates.printing.samples import LAB, snapshot

from .authority import ROOT_KEY, certificate

STAMPED_AT = datetime.now(UTC).replace(microsecond=0)


@pytest.fixture
def server(settings):
    key = rsa.generate_private_key(65537, 2048)
    usage = x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.TIME_STAMPING])
    authority = DummyTimeStamper(
        internal.translate_pyca_cryptography_cert_to_asn1(
            certificate("Time", key, "Root", ROOT_KEY, [usage])
        ),
        internal.translate_pyca_cryptography_key_to_asn1(key),
        fixed_dt=STAMPED_AT,
    )

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            asked = tsp.TimeStampReq.load(self.rfile.read(int(self.headers["Content-Length"])))
            self.send_response(200)
            self.send_header("Content-Type", "application/timestamp-reply")
            self.end_headers()
            self.wfile.write(self.server.rubbish or authority.request_tsa_response(asked).dump())

    ensure_key(LAB.name)
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.rubbish = b""
        settings.TIMESTAMP_URL = f"http://127.0.0.1:{server.server_port}/"
        Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


def test_the_signature_bears_the_servers_time_and_verifies(server, rendered):
    pdf = sign(rendered, snapshot())

    (stamp,) = PdfFileReader(BytesIO(pdf)).embedded_signatures[0].signer_info["unsigned_attrs"]
    token = stamp["values"][0]["content"]
    assert token["encap_content_info"]["content"].parsed["gen_time"].native == STAMPED_AT
    check_signature(pdf)


def test_nothing_is_signed_without_the_stamp_that_the_lab_asked_for(server, rendered):
    server.rubbish = b"<html>Busy</html>"

    with pytest.raises(NoTimeStamp, match="LABCAL_TIMESTAMP_URL"):
        sign(rendered, snapshot())
