"""A measurement standard's data: how it is read, printed and matched to a role."""
