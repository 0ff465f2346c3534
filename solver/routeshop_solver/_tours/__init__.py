"""Shortest tours, near-shortest tours, and their proofs."""
