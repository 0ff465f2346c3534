"""A certifying solver for the routing open shop problem."""
