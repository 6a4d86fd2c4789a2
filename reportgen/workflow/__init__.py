"""Whole jobs, which run the stages in order and touch the disk: build, check, new, roll and the preview."""
