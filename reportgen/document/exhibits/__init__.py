"""The tables and charts that templates and the user's text can ask for by name."""
