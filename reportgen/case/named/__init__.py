"""The tables and series that a case names: read from files, and derived from each other. No language."""
