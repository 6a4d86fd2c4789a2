"""Where each block of a finished document was typed, and which of its words are live.

    trace       what a build notes as it reads the case's texts
    pieces      a block's text as words, figures, references, formulas and footnotes
    blocks      the tree as the run of paragraphs and table rows that a reader meets
    source      one typed text, and the place in it of each piece that it shows
    tracing     which text each block came from
    writing     pieces become Markdown again

Nothing is marked in the tree or in the templates, so a build that asks for no origin pays nothing.
"""
