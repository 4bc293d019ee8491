"""Which of a log's readings become a grid's scans. It needs no Django."""
