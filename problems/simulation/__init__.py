"""Plans, prepared for the floor simulation."""
