"""How an installation is set, served and logged."""
