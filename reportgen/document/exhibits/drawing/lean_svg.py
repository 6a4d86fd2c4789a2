"""Rewrites matplotlib's SVG as flat paths and texts.

Ids and a style sheet would clash inside one HTML page, and WeasyPrint pays for every element, style and digit.
"""

import re

from lxml import etree

_NAMESPACE = "http://www.w3.org/2000/svg"
_PATH, _TEXT, _USE, _DEFS = (f"{{{_NAMESPACE}}}{name}" for name in ("path", "text", "use", "defs"))
_LINK = "{http://www.w3.org/1999/xlink}href"
_POINT = re.compile(r"\s*(-?[\d.]+) (-?[\d.]+)\s*")


def _short(number: float) -> str:
    return f"{round(number, 2) + 0:g}"


def _style(element: etree._Element) -> dict[str, str]:
    declarations = (each.partition(": ") for each in element.get("style", "").split("; "))
    return {name: value for name, _, value in declarations if value}


def _outline(path: etree._Element, x: float = 0, y: float = 0) -> str:
    moved = _POINT.sub(lambda at: f"{_short(float(at[1]) + x)} {_short(float(at[2]) + y)}", path.get("d", ""))
    return moved.replace("\n", "").strip()


def lean(svg: bytes, family: str, size: float, ink: str) -> str:
    source = etree.fromstring(svg, etree.XMLParser(resolve_entities=False, huge_tree=True))
    inherited = {"font-size": f"{size}px", "fill": ink, "stroke-linejoin": "round"}
    root = etree.Element(source.tag, nsmap={None: _NAMESPACE})
    root.attrib.update({name: source.attrib[name] for name in ("width", "height", "viewBox")} | inherited)
    root.set("font-family", "'{}'".format(family.replace("\\", "\\\\").replace("'", "\\'")))
    implied = inherited | {"stroke-dashoffset": "0", "text-anchor": "start", "stroke-linecap": "butt"}
    markers = {f"#{path.get('id')}": path for path in source.iterfind(f".//{_DEFS}/{_PATH}")}
    # Neighbours of one style become one path.
    paths: list[tuple[etree._Element, list[str]]] = []
    last_style = None
    for element in source.iter(_PATH, _TEXT, _USE):
        if element.tag == _PATH and element.get("id"):
            continue
        style = {name: value for name, value in _style(element).items() if implied.get(name) != value}
        x, y = float(element.get("x", 0)), float(element.get("y", 0))
        if element.tag == _TEXT:
            kept = {name: value for name, value in style.items() if not name.startswith("font")}
            etree.SubElement(root, _TEXT, {"x": _short(x), "y": _short(y)} | kept).text = element.text
            last_style = None
        elif outline := _outline(markers.get(element.get(_LINK, ""), element), x, y):
            if style != last_style:
                paths.append((etree.SubElement(root, _PATH, style), []))
            paths[-1][1].append(outline)
            last_style = style
    for path, outlines in paths:
        path.set("d", "".join(outlines))
    return str(etree.tostring(root, encoding="unicode"))
