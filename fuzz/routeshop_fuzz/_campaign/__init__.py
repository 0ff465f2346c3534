"""Campaigns: the engine emits events, and reporters consume them."""
