"""From a table of shipments or volumes to freight."""
