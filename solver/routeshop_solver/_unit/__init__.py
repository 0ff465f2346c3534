"""Instances in which every operation takes one unit of time."""
