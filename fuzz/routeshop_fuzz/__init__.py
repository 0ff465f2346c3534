"""Strategies, an exhaustive solver and fuzz campaigns."""
