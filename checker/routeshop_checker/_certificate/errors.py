"""The two ways in which a certificate can fail to prove its bound."""


class ProofError(Exception):
    """The certificate is wrong. The message names the step."""


class TooCostlyError(Exception):
    """The certificate may be right, but verifying it is past a limit, which the message names."""
