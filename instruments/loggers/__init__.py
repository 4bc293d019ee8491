"""A data logger's export, from its file to a record's scans."""
