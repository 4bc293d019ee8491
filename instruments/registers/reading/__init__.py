"""From a spreadsheet to the values of its rows. It does not look at what the lab has."""
