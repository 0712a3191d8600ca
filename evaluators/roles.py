"""A door's role as a number. A stack door's role is its destination's index, so the others are negative."""

STRIP = -1
CLOSED = -2

# A table by role has a row for CLOSED, one for STRIP, and then one for each destination.
# So the row of a role is `role + ROLE_OFFSET`, and `table[ROLE_OFFSET:]` holds the destinations.
ROLE_OFFSET = -CLOSED
