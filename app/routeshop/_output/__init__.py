"""Writing instances and solutions."""
