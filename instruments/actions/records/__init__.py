"""A record, from its start to its verification."""
