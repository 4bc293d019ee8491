"""The one table reader, which every import uses. It needs no Django."""
