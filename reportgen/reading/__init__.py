"""A file as people save it goes in; a clean table or series comes out. Knows nothing of WACC."""
