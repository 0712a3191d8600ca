"""The terminal file, table by table."""
