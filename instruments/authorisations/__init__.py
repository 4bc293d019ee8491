"""Who may sign for which method, in which role, and when."""
