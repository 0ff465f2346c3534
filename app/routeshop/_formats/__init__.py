"""Reads the files that people have. A reader's InputError names the place and the cause; `read` adds the file."""
