"""The terminal: its building, equipment, shift and rules, and the roles of its doors."""
