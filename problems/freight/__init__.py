"""The shipments, and the work that they make."""
