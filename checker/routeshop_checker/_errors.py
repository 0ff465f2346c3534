"""The error for input that cannot be used."""


class InputError(ValueError):
    """Bad input or usage. The message names the file, if there is one, the place and the cause."""
