"""What a reviewer or an assessor is shown beside a record."""
