"""The demo lab's last five years."""

from labcal.demo.past.calibrations import calibrate_over_the_years
from labcal.demo.past.standards import look_after_standards

__all__ = ["calibrate_over_the_years", "look_after_standards"]
