"""A `Case` goes in; a frozen `Result` comes out. Pure functions: no files, no language."""
