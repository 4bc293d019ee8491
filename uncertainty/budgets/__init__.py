"""A budget that stands alone, as a dictionary: read, evaluated to first order, and simulated."""
