"""Standards between their calibrations: checks, outages, and the work that a doubt holds."""
