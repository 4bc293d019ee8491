"""From a record to its results and problems."""
