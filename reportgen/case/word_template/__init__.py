"""The authority's Word template: what of it a document takes over, and where its fields are."""
