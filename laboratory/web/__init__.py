"""What every request passes through, be it for a page or for the API."""
