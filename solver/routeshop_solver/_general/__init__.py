"""Instances with any processing times."""
