"""From a certificate up to its standards, and from a standard down to its certificates."""
