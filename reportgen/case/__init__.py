"""`case.toml` and its files go in; a validated, immutable `Case` comes out."""
