"""A Word file with real structure, from the same tree as the PDF."""

from dataclasses import replace

import docx
from docx.document import Document as Word

from reportgen.document.exhibits.library import TABLE_SIZE
from reportgen.document.tree import Document
from reportgen.writers.arrangement import arranged
from reportgen.writers.word.baseline import Baseline, baseline_of
from reportgen.writers.word.blocks import Blocks
from reportgen.writers.word.formatting import Formatting, size_of
from reportgen.writers.word.inline import Inline
from reportgen.writers.word.letterhead import Letterhead, on_paper_of
from reportgen.writers.word.lists import Lists
from reportgen.writers.word.measuring import Measurer
from reportgen.writers.word.package import (
    add_baseline,
    add_footnotes,
    describe,
    embed_fonts,
    save,
    set_colours_and_fonts,
)
from reportgen.writers.word.pages import Pages
from reportgen.writers.word.pagination import paginate
from reportgen.writers.word.styles import define_styles
from reportgen.writers.word.template_styles import TemplateStyles

# A summary's type shrinks until it fits its page.
_SUMMARY_SCALES = (0.9, 0.85, 0.8, 0.75, 0.7, 0.65)
# The estimate may be a line or two short, which would cost a summary a second page.
_SUMMARY_FULLNESS = 0.96


def write_docx(document: Document) -> bytes:
    template = document.theme.word_template(document.language.code)
    document = on_paper_of(template, document) if template else document
    for scale in _SUMMARY_SCALES[2 * document.is_landscape :] if document.kind == "summary" else (1,):
        pages, baseline = _write(word := docx.Document(), document, scale)
        if pages == 1:
            break
    embed_fonts(word, None if template else document.theme)
    add_baseline(word, baseline)
    if template:
        set_colours_and_fonts(word, template.colours_and_fonts)
    return save(word, describe(word, document, has_even_pages=bool(template and "header even" in template.margins)))


def _write(word: Word, document: Document, scale: float) -> tuple[int, Baseline]:
    """Returns the number of pages that it expects, and what the file is to remember."""
    define_styles(word, document, scale)
    lists, template = Lists(word), document.theme.word_template(document.language.code)
    if template:
        styles, letterhead = (
            TemplateStyles(word, document, template, lists, scale),
            Letterhead(word, document, template),
        )
        formatting, of_tables = styles.formatting, styles.id_of("TableText")
        table_size = size_of(formatting.in_style(of_tables))
        document = replace(document, body=arranged(document, table_size * formatting.widening(of_tables)))
        letterhead.leave_out_repeats(document.body)
    else:
        styles, letterhead, table_size = None, None, TABLE_SIZE * scale
        formatting = Formatting(word.styles.element, document.theme)
        document = replace(document, body=arranged(document))
    inline, pages = Inline(word, document), Pages(word, document, letterhead)
    blocks = Blocks(document, inline, lists, pages, table_size)
    head = letterhead.head() if letterhead else []
    word.element.body[:] = [*head, *blocks.write(), pages.last()]
    if styles:
        styles.finish([word.element, *inline.footnotes, *pages.margins], lists)
    count = paginate(
        word, Measurer(formatting, inline.footnotes), _SUMMARY_FULLNESS if document.kind == "summary" else 1
    )
    add_footnotes(word, inline.footnotes)
    opening = ("".join(text.text or "" for text in each.iter("{*}t")) for each in head)
    return count, baseline_of(document, opening, pages.margins)
