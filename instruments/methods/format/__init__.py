"""What a method file may say. Labs keep these files for good: add to it, and change nothing."""
