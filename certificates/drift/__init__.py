"""What a device's calibrations show over the years."""
