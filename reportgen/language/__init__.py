"""A language: its catalogue, the user's terms, and how it writes numbers and dates."""
