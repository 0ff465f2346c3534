"""Tables, from CSV or xlsx: which one is meant, the role of each column and row, and a reader for each kind."""
