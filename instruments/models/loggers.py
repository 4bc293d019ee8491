"""Loggers' files that records were read from."""
