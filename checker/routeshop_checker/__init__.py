"""The data model, Definition 2 and certificates: the only code that a verdict rests on."""
