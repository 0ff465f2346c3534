"""Definitions 1 and 2 of the paper, and the claims that a solution makes, a rule a file."""
