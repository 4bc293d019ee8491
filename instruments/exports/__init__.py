"""A record and its budgets as a spreadsheet."""
