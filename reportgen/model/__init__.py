"""The vocabulary and the algebra of a rate of return, which every later stage shares. No files."""
