"""The user's own words: live figures in a sandbox, Markdown, and their place among our sections."""
