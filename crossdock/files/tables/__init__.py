"""From any file that holds a table to typed columns."""
