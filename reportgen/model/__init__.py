"""The vocabulary and the algebra of a WACC, which the case and the calculation share. No files, no language."""
