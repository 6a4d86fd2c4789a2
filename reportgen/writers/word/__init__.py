"""A Word file with real structure, from the same tree as the PDF."""

from dataclasses import replace

import docx

from reportgen.document.tree import Document
from reportgen.writers.arrangement import arranged
from reportgen.writers.word.blocks import Blocks
from reportgen.writers.word.inline import Inline
from reportgen.writers.word.lists import Lists
from reportgen.writers.word.package import add_footnotes, describe, embed_fonts, save
from reportgen.writers.word.pages import Pages
from reportgen.writers.word.styles import define_styles


def write_docx(document: Document) -> bytes:
    word, document = docx.Document(), replace(document, body=arranged(document))
    define_styles(word, document)
    inline, pages = Inline(word, document), Pages(word, document)
    blocks = Blocks(document, inline, Lists(word), pages)
    word.element.body[:] = [*blocks.write(), pages.last()]
    add_footnotes(word, inline.footnotes)
    embed_fonts(word, document.theme)
    return save(word, describe(word, document))
