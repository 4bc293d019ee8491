"""What the database and the data folder need beyond models."""
