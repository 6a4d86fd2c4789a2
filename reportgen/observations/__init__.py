"""In: a Result. Out: typed facts about it, in no language, for the templates to put into words.

Figures are compared as a document shows them, so that no sentence contradicts the digits beside it.
"""
