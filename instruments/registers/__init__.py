"""Customers, devices and standards, from a lab's spreadsheets and back."""
