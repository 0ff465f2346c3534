"""The cells of an xlsx file, read under one meter of work and memory."""
