"""Edits a Word file as a person in Word does, with or without tracked changes, and reads it without our reader."""

import copy
import zipfile

from lxml import etree

from tests.word_files import NAMESPACES, call, note, p, packed, r

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_COMMENTS = (
    '<Relationship Id="c1" Target="comments.xml" '
    'Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/comments"/></Relationships>'
)


def xml(text):
    return etree.fromstring(f"<w:x {NAMESPACES}>{text}</w:x>")[0]


def said(paragraph):
    return "".join(each.text or "" for each in paragraph.iter(f"{W}t")).replace("\u00a0", " ")


class WordEditor:
    def __init__(self, path, is_tracked=False):
        with zipfile.ZipFile(path) as package:
            self.parts = {name: package.read(name) for name in package.namelist()}
        self.roots = {name: etree.fromstring(self.parts[f"word/{name}.xml"]) for name in ("document", "footnotes")}
        self.body, self.notes = self.roots["document"][0], self.roots["footnotes"]
        self.is_tracked, self.comments = is_tracked, []

    def paragraphs(self, with_notes=True):
        found = [*self.body.iter(f"{W}p"), *(self.notes.iter(f"{W}p") if with_notes else ())]
        return [each for each in found if not self.style(each).startswith("TOC")]

    def style(self, paragraph):
        return "".join(each.get(f"{W}val") for each in paragraph.iterfind(f"{W}pPr/{W}pStyle"))

    def find(self, words):
        return words if etree.iselement(words) else next(each for each in self.paragraphs() if words in said(each))

    def _cut(self, paragraph, at):
        """Parts the run at that place."""
        for text in list(paragraph.iter(f"{W}t")):
            if 0 < at < len(text.text):
                text.getparent().addnext(second := copy.deepcopy(text.getparent()))
                second.find(f"{W}t").text, text.text = text.text[at:], text.text[:at]
                for each in text, second.find(f"{W}t"):
                    each.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
            at -= len(text.text)

    def runs(self, words, within=None):
        paragraph = self.find(words if within is None else within)
        start, at, found = said(paragraph).index(words), 0, []
        self._cut(paragraph, start)
        self._cut(paragraph, start + len(words))
        for text in paragraph.iter(f"{W}t"):
            found += [text.getparent()] * (start <= at < start + len(words))
            at += len(text.text)
        return found

    def _change(self, kind):
        return xml(f'<w:{kind} w:id="7" w:author="Lawyer"/>')

    def _added(self, run):
        if not self.is_tracked:
            return run
        (change := self._change("ins")).append(run)
        return change

    def _strike(self, run):
        if not self.is_tracked:
            return run.getparent().remove(run)
        run.addprevious(change := self._change("del"))
        change.append(run)
        for text in run.iter(f"{W}t"):
            text.tag = f"{W}delText"

    def replace(self, old, new, within=None):
        runs = self.runs(old, within)
        if new:
            made = copy.deepcopy(runs[0])
            made.find(f"{W}t").text = new
            made.find(f"{W}t").set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
            runs[-1].addnext(self._added(made))
        for run in runs:
            self._strike(run)
        return self

    def after(self, words, content, within=None):
        self.runs(words, within)[-1].addnext(self._added(xml(content if content.startswith("<w:") else r(content))))
        return self

    def emphasise(self, words, tag="i"):
        for run in self.runs(words):
            for settings in run.findall(f"{W}rPr"):
                run.remove(settings)
            run.insert(0, xml(f"<w:rPr><w:{tag}/></w:rPr>"))
        return self

    def add(self, after, text, style=None):
        """As by pressing Enter: with the settings of the paragraph before, unless a style is given."""
        before = self.find(after)
        made = xml(text if text.startswith("<w:") else p(text, style=style))
        if not style and not text.startswith("<w:"):
            made.replace(made[0], copy.deepcopy(before[0]))
        for run in made.findall(f"{W}r"):
            made.append(self._added(run))
        before.addnext(made)
        return self

    def delete(self, words):
        paragraph = self.find(words)
        if not self.is_tracked:
            paragraph.getparent().remove(paragraph)
            return self
        for run in paragraph.findall(f"{W}r"):
            self._strike(run)
        paragraph[0].append(xml('<w:rPr><w:del w:id="8" w:author="Lawyer"/></w:rPr>'))
        return self

    def move(self, words, after):
        paragraph, target = self.find(words), self.find(after)
        target.addnext(copy.deepcopy(paragraph))
        return self.delete(paragraph)

    def split(self, words, within=None):
        """A new paragraph starts with these words."""
        first = self.runs(words, within)[0]
        paragraph = first.getparent()
        paragraph.addnext(made := xml(p()))
        made[:] = [copy.deepcopy(paragraph[0]), first, *first.itersiblings()]
        return self

    def footnote(self, after, text, within=None):
        self.notes.append(xml(note(number := 100 + len(self.notes), p(text))))
        return self.after(after, call(number), within)

    def delete_footnote(self, words):
        number = self.find(words).getparent().get(f"{W}id")
        self._strike(self.body.find(f".//{W}footnoteReference[@{W}id='{number}']").getparent())
        return self

    def comment(self, words, text):
        runs, key = self.runs(words), f'w:id="{len(self.comments)}"'
        runs[0].addprevious(xml(f"<w:commentRangeStart {key}/>"))
        runs[-1].addnext(xml(f"<w:commentRangeEnd {key}/>"))
        self.comments.append(f'<w:comment {key} w:author="Lawyer">{p(text)}</w:comment>')
        return self

    def save(self, path):
        parts = self.parts | {f"word/{name}.xml": etree.tostring(root) for name, root in self.roots.items()}
        if self.comments:
            parts["word/comments.xml"] = f"<w:comments {NAMESPACES}>{''.join(self.comments)}</w:comments>"
            name = "word/_rels/document.xml.rels"
            parts[name] = parts[name].replace(b"</Relationships>", _COMMENTS.encode())
        path.write_bytes(packed(parts))
        return path

    def text(self):
        """Each paragraph, with its footnotes where they are called."""
        notes = {each.get(f"{W}id"): said(each).strip() for each in self.notes}

        def words(each):
            is_call = each.tag == f"{W}footnoteReference" and each.getparent().getparent().tag != f"{W}del"
            return f"[{notes[each.get(f'{W}id')]}]" if is_call else each.text or ""

        lines = ("".join(map(words, each.iter(f"{W}t", f"{W}footnoteReference"))) for each in self.paragraphs(False))
        return [" ".join(line.split()) for line in lines if line.strip()]
