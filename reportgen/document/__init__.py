"""A result and a language become one numbered, cross-referenced tree of semantic HTML, with its charts."""
