"""The Digital Calibration Certificate: PTB's DCC 3.3.0, from a snapshot and its method file."""

from certificates.dcc.document import render_dcc

__all__ = ["render_dcc"]
