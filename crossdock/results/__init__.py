"""What a search returns: the front, the choice of a plan, and what it saves."""
