"""Word files made of XML that is written as Word writes it."""

import io
import zipfile
from html import escape

import PIL.Image

_OFFICE = "http://schemas.openxmlformats.org"
NAMESPACES = (
    f'xmlns:w="{_OFFICE}/wordprocessingml/2006/main" xmlns:m="{_OFFICE}/officeDocument/2006/math" '
    f'xmlns:r="{_OFFICE}/officeDocument/2006/relationships" xmlns:a="{_OFFICE}/drawingml/2006/main" '
    f'xmlns:wp="{_OFFICE}/drawingml/2006/wordprocessingDrawing" xmlns:pic="{_OFFICE}/drawingml/2006/picture" '
    f'xmlns:mc="{_OFFICE}/markup-compatibility/2006" xmlns:v="urn:schemas-microsoft-com:vml" '
    'xmlns:o="urn:schemas-microsoft-com:office:office"'
)


def style(identifier, name, settings="", based_on=None):
    parent = f'<w:basedOn w:val="{based_on}"/>' if based_on else ""
    inside = f'<w:name w:val="{name}"/>{parent}<w:pPr>{settings}</w:pPr>'
    return f'<w:style w:type="paragraph" w:styleId="{identifier}">{inside}</w:style>'


def in_list(number, level=0):
    return f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{number}"/></w:numPr>'


def list_of(number, *levels):
    """Each level is a format and a pattern."""
    inside = "".join(
        f'<w:lvl w:ilvl="{at}"><w:start w:val="1"/><w:numFmt w:val="{form}"/><w:lvlText w:val="{pattern}"/>'
        f'<w:pPr><w:ind w:left="{720 * (at + 1)}" w:hanging="360"/></w:pPr></w:lvl>'
        for at, (form, pattern) in enumerate(levels)
    )
    return f'<w:abstractNum w:abstractNumId="{number}">{inside}</w:abstractNum>'


def use_of(number, definition, start=None):
    restart = f'<w:lvlOverride w:ilvl="0"><w:startOverride w:val="{start}"/></w:lvlOverride>' if start else ""
    return f'<w:num w:numId="{number}"><w:abstractNumId w:val="{definition}"/>{restart}</w:num>'


HEADINGS, NUMBERS, BULLETS = 1, 2, 3
# A Norwegian Word translates a style's id, and keeps its English name.
STYLES = "".join(style(f"Overskrift{n}", f"heading {n}", in_list(HEADINGS, n - 1)) for n in (1, 2, 3))
STYLES += style("Bildetekst", "caption") + style("Tittel", "Title") + style("Sitat", "Quote") + style("INNH1", "toc 1")
LISTS = (
    list_of(HEADINGS, ("decimal", "%1"), ("decimal", "%1.%2"), ("decimal", "%1.%2.%3"))
    + list_of(NUMBERS, ("decimal", "%1."), ("lowerLetter", "%2)"), ("lowerRoman", "(%3)"))
    + list_of(BULLETS, ("bullet", "\uf0b7"), ("bullet", "o"))
)
USES = "".join(use_of(each, each) for each in (HEADINGS, NUMBERS, BULLETS))


def r(text, settings=""):
    return f'<w:r><w:rPr>{settings}</w:rPr><w:t xml:space="preserve">{escape(text)}</w:t></w:r>'


def p(*parts, style=None, settings=""):
    """A part is text, or XML where it starts with <w: or <m:."""
    named = f'<w:pStyle w:val="{style}"/>' if style else ""
    runs = "".join(each if each.startswith(("<w:", "<m:")) else r(each) for each in parts)
    return f"<w:p><w:pPr>{named}{settings}</w:pPr>{runs}</w:p>"


def h(level, *parts):
    return p(*parts, style=f"Overskrift{level}")


def item(text, number=NUMBERS, level=0):
    return p(text, settings=in_list(number, level))


def sign(kind):
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


def field_start(instruction):
    return f"{sign('begin')}<w:r><w:instrText>{escape(instruction)}</w:instrText></w:r>{sign('separate')}"


def field(instruction, shown):
    return field_start(instruction) + r(shown) + sign("end")


def marked(name, content):
    number = int.from_bytes(name.encode()) % 999_983
    return f'<w:bookmarkStart w:id="{number}" w:name="{name}"/>{content}<w:bookmarkEnd w:id="{number}"/>'


def tracked(kind, content):
    return f'<w:{kind} w:id="9" w:author="Lawyer">{content}</w:{kind}>'


def call(number, kind="footnote"):
    return f'<w:r><w:{kind}Reference w:id="{number}"/></w:r>'


def note(number, *paragraphs, kind="footnote"):
    return f'<w:{kind} w:id="{number}">{"".join(paragraphs)}</w:{kind}>'


def cell(content, settings=""):
    return f"<w:tc><w:tcPr>{settings}</w:tcPr>{content if content.startswith('<w:') else p(content)}</w:tc>"


def table(*rows):
    made = ("".join(each if each.startswith("<w:tc>") else cell(each) for each in row) for row in rows)
    return "<w:tbl><w:tblPr/>" + "".join(f"<w:tr>{row}</w:tr>" for row in made) + "</w:tbl>"


def m(text):
    return f'<m:r><m:t xml:space="preserve">{escape(text)}</m:t></m:r>'


def _in_math(part):
    return part if part.startswith("<") else m(part)


def shape(name, settings="", **slots):
    inside = "".join(f"<m:{slot}>{_in_math(each)}</m:{slot}>" for slot, each in slots.items())
    return f"<m:{name}><m:{name}Pr>{settings}</m:{name}Pr>{inside}</m:{name}>"


def math(*parts):
    return f"<m:oMath>{''.join(map(_in_math, parts))}</m:oMath>"


def picture(description="", relation="image", crop=""):
    return (
        f'<w:r><w:drawing><wp:inline><wp:extent cx="2540000" cy="1270000"/><wp:docPr id="1" name="Bilde 1" '
        f'descr="{description}"/><a:graphic><a:graphicData uri="{_OFFICE}/drawingml/2006/picture"><pic:pic>'
        '<pic:nvPicPr><pic:cNvPr id="1" name="Bilde 1"/><pic:cNvPicPr/></pic:nvPicPr>'
        f'<pic:blipFill><a:blip r:embed="{relation}"/><a:srcRect {crop}/></pic:blipFill><pic:spPr/></pic:pic>'
        "</a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
    )


def image(form="PNG", size=(200, 100)):
    PIL.Image.new("RGB", size, "teal").save(saved := io.BytesIO(), form)
    return saved.getvalue()


def _relations(*entries):
    listed = "".join(
        f'<Relationship Id="{key}" Type="{_OFFICE}/officeDocument/2006/relationships/{kind}" Target="{target}"'
        + (' TargetMode="External"/>' if ":" in target else "/>")
        for key, kind, target in entries
    )
    return f'<Relationships xmlns="{_OFFICE}/package/2006/relationships">{listed}</Relationships>'


def parts_of(*blocks, styles="", lists="", uses="", footnotes="", endnotes="", comments="", media=None):
    inside = {
        "styles": STYLES + styles,
        "numbering": LISTS + lists + USES + uses,
        "footnotes": footnotes,
        "endnotes": endnotes,
        "comments": comments,
    }
    links = [("image", "image", "media/image1.png"), ("web", "hyperlink", "https://example.org/a?b=1&amp;c=2")]
    types = "".join(
        f'<Override PartName="/word/{name.split(".")[0]}.xml" '
        f'ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.{name}+xml"/>'
        for name in ("document.main", *inside)
    )
    return {
        "[Content_Types].xml": f'<Types xmlns="{_OFFICE}/package/2006/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="png" ContentType="image/png"/>{types}</Types>',
        "_rels/.rels": _relations(("main", "officeDocument", "word/document.xml")),
        "word/document.xml": f"<w:document {NAMESPACES}><w:body>{''.join(blocks)}</w:body></w:document>",
        "word/_rels/document.xml.rels": _relations(*((name, name, f"{name}.xml") for name in inside), *links),
        **{f"word/{name}.xml": f"<w:{name} {NAMESPACES}>{each}</w:{name}>" for name, each in inside.items()},
        "word/media/image1.png": media or image(),
    }


def packed(parts, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(saved := io.BytesIO(), "w", method) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return saved.getvalue()


def docx(*blocks, **parts):
    return packed(parts_of(*blocks, **parts))


def letter(footer=None, **parts):
    """The parts of a template with a letterhead, which holds its fields in four ways."""
    margins = {"header": p(picture("Logo"), "Sak ", field("DOCPROPERTY Saksnummer", "00/000"))}
    margins["footer"] = footer or p("Kaigata 1, side ", field("PAGE", "1"))
    control = f'<w:sdt><w:sdtPr><w:alias w:val="Dato"/></w:sdtPr><w:sdtContent>{r("Velg dato")}</w:sdtContent></w:sdt>'
    head = [p("[Mottaker]"), p("Vår ref.: ", field("MERGEFIELD Saksnr", "«Saksnr»")), p("Dato: ", control)]
    page = "".join(f'<w:{side}Reference w:type="default" r:id="{side}"/>' for side in margins)
    made = parts_of(*head, p("Tittel", style="Tittel"), p("Eksempeltekst."), f"<w:sectPr>{page}</w:sectPr>", **parts)
    links = made["word/_rels/document.xml.rels"]
    for (side, content), tag in zip(margins.items(), ("hdr", "ftr"), strict=True):
        made |= {f"word/{side}.xml": f"<w:{tag} {NAMESPACES}>{content}</w:{tag}>", f"word/_rels/{side}.xml.rels": links}
    own = _relations(*((side, side, f"{side}.xml") for side in margins))
    return made | {"word/_rels/document.xml.rels": links.removesuffix("</Relationships>") + own.partition(">")[2]}
