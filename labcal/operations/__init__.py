"""Keeping a lab running: the work that is owed, the workers, and what an administrator sees."""
