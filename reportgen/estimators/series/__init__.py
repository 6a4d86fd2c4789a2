"""`{ series = "yields.csv", ... }`: an estimate from a downloaded series."""
