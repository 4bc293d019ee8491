"""A method's tables, filled from a record and its stored results. Nothing is computed here."""
