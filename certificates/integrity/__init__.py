"""What keeps issued work as it was issued, and finds what was changed all the same."""
