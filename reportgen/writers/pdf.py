"""An archival, accessible PDF (PDF/A-3a and PDF/UA-1) that carries its result."""

import contextlib
import logging
import os
from collections.abc import Callable, Iterator
from datetime import datetime
from functools import partial
from types import ModuleType
from typing import Any

from lxml import etree

from reportgen.document.tree import Document
from reportgen.errors import refusal
from reportgen.findings import Finding
from reportgen.writers.dating import issue_date
from reportgen.writers.font_folder import font_configuration
from reportgen.writers.footnote_policy import footnotes_on_their_page
from reportgen.writers.page_filling import filled_pages
from reportgen.writers.pango import load_weasyprint
from reportgen.writers.pictures import TEXT_SIZE, Picture, draw_all
from reportgen.writers.print_page import BASE, PrintPage, pictures_wanted, print_page
from reportgen.writers.shortcuts import shortcuts

# Type sizes to try, until a summary fits its one page.
_SUMMARY_SCALES = (1, 0.92, 0.84, 0.76, 0.68)
_FACTSHEET_PAGES = range(2, 5)
_RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
# PDF/A accepts the PDF/UA identifier only with this description of it, and both in the main RDF block.
_ACCESSIBLE = f"""<rdf:Description rdf:about="" xmlns:rdf="{_RDF}" xmlns:pdfuaid="http://www.aiim.org/pdfua/ns/id/"
 xmlns:pdfaExtension="http://www.aiim.org/pdfa/ns/extension/" xmlns:pdfaSchema="http://www.aiim.org/pdfa/ns/schema#"
 xmlns:pdfaProperty="http://www.aiim.org/pdfa/ns/property#"><pdfuaid:part>1</pdfuaid:part>
<pdfaExtension:schemas><rdf:Bag><rdf:li rdf:parseType="Resource">
<pdfaSchema:schema>PDF/UA identification</pdfaSchema:schema><pdfaSchema:prefix>pdfuaid</pdfaSchema:prefix>
<pdfaSchema:namespaceURI>http://www.aiim.org/pdfua/ns/id/</pdfaSchema:namespaceURI>
<pdfaSchema:property><rdf:Seq><rdf:li rdf:parseType="Resource">
<pdfaProperty:name>part</pdfaProperty:name><pdfaProperty:valueType>Integer</pdfaProperty:valueType>
<pdfaProperty:category>internal</pdfaProperty:category>
<pdfaProperty:description>The part of ISO 14289 that the file meets</pdfaProperty:description>
</rdf:li></rdf:Seq></pdfaSchema:property></rdf:li></rdf:Bag></pdfaExtension:schemas></rdf:Description>"""


def write_pdf(document: Document, start: Callable[..., Callable[[], list[Picture]]] | None = None) -> bytes:
    """`start` runs a call elsewhere, so that the pictures are drawn while WeasyPrint loads."""
    pictures = (start or partial)(draw_all, *pictures_wanted(document))
    weasyprint = load_weasyprint()
    printed, issued = print_page(document, pictures()), issue_date(document.result, document.kind)
    with (
        _failing_on_log(),
        _fixed_clock(issued),
        footnotes_on_their_page(),
        filled_pages(),
        shortcuts(),
        font_configuration() as fonts,
    ):
        rendered = _lay_out(weasyprint, document, printed, fonts)
        metadata, plain_rdf = rendered.metadata, rendered.metadata.generate_rdf_metadata
        metadata.created = metadata.modified = issued.strftime("%Y-%m-%dT%H:%M:%SZ")
        metadata.generate_rdf_metadata = lambda *arguments: _with_accessibility(plain_rdf(*arguments))
        attachment = weasyprint.Attachment(
            string=document.result.to_json(),
            name="result.json",
            description="The calculation behind this document, with the checksums of its inputs",
            created=issued,
            modified=issued,
            relationship="Data",
        )
        return bytes(rendered.write_pdf(pdf_variant="pdf/a-3a", attachments=[attachment], finisher=_finish))


def _lay_out(weasyprint: ModuleType, document: Document, printed: PrintPage, fonts: Any) -> Any:
    class OwnAssets(weasyprint.URLFetcher):  # type: ignore[name-defined,misc]
        def fetch(self, url: str, headers: object = None) -> Any:
            if url.startswith(("data:image/png", "data:image/jpeg")):  # inside an SVG
                return super().fetch(url, headers)
            content, media_type = printed.assets[url]
            return weasyprint.urls.URLFetcherResponse(url, content, {"Content-Type": media_type})

    for scale in _SUMMARY_SCALES:
        smaller = (
            f"html {{ font-size: {TEXT_SIZE * scale}pt }} .chart img {{ width: {scale:.0%} }} "
            f"table, caption, .column table {{ font-size: {8.6 * scale}pt }}"
        )
        source = printed.html if scale == 1 else printed.html.replace("</style>", f"{smaller}</style>", 1)
        rendered = weasyprint.HTML(string=source, base_url=BASE, url_fetcher=OwnAssets()).render(
            font_config=fonts, pdf_variant="pdf/a-3a"
        )
        pages = len(rendered.pages)
        if document.kind == "factsheet" and pages not in _FACTSHEET_PAGES:
            message = f"The fact sheet has {pages} page(s), not two to four."
            document.findings.append(
                Finding("page-count", "case.toml", "factsheet", message, "Change its text, or drop a section.")
            )
        if document.kind != "summary" or pages == 1:
            return rendered
    raise refusal(
        "case.toml", "the summary does not fit on one page. Shorten its text, or build it in one language with --lang."
    )


def _with_accessibility(rdf: bytes) -> bytes:
    root = etree.fromstring(rdf)
    root.append(etree.fromstring(_ACCESSIBLE))
    return bytes(etree.tostring(root, encoding="utf-8"))


def _finish(document: object, pdf: Any) -> None:
    del pdf.catalog["AF"][1:]  # WeasyPrint lists the attachment twice
    for each in pdf.objects:
        if "Interpolate" in getattr(each, "extra", ()):
            each.extra["Interpolate"] = "false"  # PDF/A 6.2.8
    # PDF/UA 7.18.5 wants a link's annotation in a Link, but one on emphasised text lands in that text's element.
    records: list[Any] = [each for each in pdf.objects if isinstance(each, dict)]
    annotated = {each.reference for each in records if each.get("Type") == "/OBJR"}
    for each in records:
        if each.get("Type") == "/StructElem" and not annotated.isdisjoint(each["K"]):
            each["S"] = "/Link"


@contextlib.contextmanager
def _fixed_clock(issued: datetime) -> Iterator[None]:
    """Without libharfbuzz-subset, fontTools stamps each font with the time."""
    before = os.environ.get("SOURCE_DATE_EPOCH")
    os.environ["SOURCE_DATE_EPOCH"] = str(int(issued.timestamp()))
    try:
        yield
    finally:
        del os.environ["SOURCE_DATE_EPOCH"]
        os.environ.update({} if before is None else {"SOURCE_DATE_EPOCH": before})


@contextlib.contextmanager
def _failing_on_log() -> Iterator[None]:
    """WeasyPrint only logs bad CSS and a broken image, and carries on without them."""
    lines: list[str] = []

    def keep(record: logging.LogRecord) -> bool:
        # Where HarfBuzz cannot subset a font, fontTools does it as well.
        if record.levelno >= logging.WARNING and "HarfBuzz" not in record.getMessage():
            lines.append(record.getMessage())
        return False

    logger = logging.getLogger("weasyprint")
    logger.addFilter(keep)
    try:
        yield
    finally:
        logger.removeFilter(keep)
    if missing := [line.partition(": ")[2] for line in lines if line.startswith(".notdef")]:
        raise refusal(
            "pdf", f"no font has the character {missing[0]}. Find it in the case's text, and write it another way."
        )
    if lines:
        raise refusal(
            "pdf", f"part of the document could not be laid out: {lines[0]} Check the theme's style sheets and images."
        )
