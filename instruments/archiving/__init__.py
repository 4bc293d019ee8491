"""Customers, devices and standards are put away and brought back, and never deleted."""
