"""Draws several bars for each label."""

from collections.abc import Sequence

from reportgen.document.exhibits.chart import Group, GroupedBars
from reportgen.document.exhibits.drawing.canvas import WHITE, Canvas, Fill, Pen
from reportgen.document.exhibits.drawing.labels import LINE_HEIGHT, Box
from reportgen.document.exhibits.drawing.lines import distinct_pens
from reportgen.document.exhibits.drawing.rows import GAP, ROW, TALLEST, THICKNESS, Rows
from reportgen.document.exhibits.look import Look, tint

_BETWEEN_GROUPS = 7
_THINNEST = 1.2


def _fills(look: Look) -> list[Fill]:
    """As many as can be told apart in grey."""
    accent = look.accent
    return [Fill(accent), Fill(tint(accent, 0.36)), Fill(WHITE, accent), Fill(tint(look.ink, 0.55))]


def draw_grouped_bars(shape: GroupedBars, look: Look, width: float) -> Canvas:
    groups, count, fills = shape.groups, max(len(shape.legend), 1), _fills(look)
    strong = [row for row, group in enumerate(groups) if group.is_strong]
    pitch = max(ROW, count * (LINE_HEIGHT + 0.5) + _BETWEEN_GROUPS)
    is_roomy = len(groups) * (pitch - 3) <= TALLEST
    pitch = pitch if is_roomy else max(ROW, min(4 * count + 4, TALLEST / len(groups)))
    rows = Rows(look, width, [group.label for group in groups], strong, pitch)
    series = [
        [(row, level) for row, group in enumerate(groups) if (level := group.values[at])]
        for at in range(len(shape.legend))
    ]
    values = [0.0, *(level.value for each in series for _, level in each)]
    if not is_roomy:
        canvas = _draw_thin(shape, rows, values)
    else:
        # Where fills repeat, each bar is named beside its figure.
        is_named = count > len(fills)
        names = ["".join(rows.ruler.wrapped(name, 0.22 * width, 1)) if is_named else "" for name in shape.legend]
        figures = rows.ruler.width(*(level.text for each in series for _, level in each))
        beside = rows.ruler.width(*names) + GAP if is_named else 0
        legend = [] if is_named else list(zip(shape.legend, fills, strict=False))
        canvas = rows.open(values, (beside, figures + 2 * GAP), shape.references, legend)
        for at, each in enumerate(series):
            placed = [(rows.middles[row] + LINE_HEIGHT * (at - (count - 1) / 2), level) for row, level in each]
            boxes = [Box(0, y - THICKNESS / 2, level.value, y + THICKNESS / 2) for y, level in placed]
            canvas.data.boxes(boxes, fills[at % 2 if is_named else at])
            for y, level in placed:
                y += canvas.frame.top
                if is_named:
                    canvas.text(canvas.frame.left - 4, y, names[at], "right", tint(look.ink, 0.75))
                if shape.references:
                    canvas.text(width - 1, y, level.text, "right")
                else:
                    canvas.text(canvas.x(max(level.value, 0)) + 4, y, level.text)
    top = canvas.frame.top
    bands = [Box(0, top + rows.bands[row][0], width, top + rows.bands[row][1]) for row in strong if row in rows.named]
    canvas.page.boxes(bands, Fill(tint(look.accent, 0.1)), behind=True)
    rows.zero_line()
    rows.level_lines()
    return canvas


def _draw_thin(shape: GroupedBars, rows: Rows, values: list[float]) -> Canvas:
    """Thin bars, or a line through their ends where they would be too thin. A group's figures stand together."""
    groups, count, fills = shape.groups, len(shape.legend), _fills(rows.look)
    half = 0.38 * min(below - above for above, below in rows.bands)
    thickness = 2 * half / max(count, 1)
    as_lines, pens = thickness < _THINNEST or count > len(fills), distinct_pens(rows.look, count)
    figures = {row: " / ".join(each.text if each else "–" for each in groups[row].values) for row in rows.named}
    if rows.ruler.width(*figures.values()) > 0.35 * rows.width:
        figures = {row: _extremes(groups[row]) for row in rows.named}
    styles: Sequence[Fill | Pen] = pens if as_lines else fills
    legend = list(zip(shape.legend, styles, strict=False))
    canvas = rows.open(values, (0, rows.ruler.width(*figures.values()) + 2 * GAP), shape.references, legend)
    for at in range(count):
        ends = [(each.value, y) for group, y in zip(groups, rows.middles, strict=True) if (each := group.values[at])]
        if as_lines:
            canvas.data.line(ends, pens[at])
        else:
            top = at * thickness - half
            canvas.data.boxes((Box(0, y + top, end, y + top + thickness) for end, y in ends), fills[at])
    for row, text in figures.items():
        rows.figure(row, text)
    return canvas


def _extremes(group: Group) -> str:
    known = sorted(level for level in group.values if level)
    return " … ".join(dict.fromkeys(level.text for level in (*known[:1], *known[-1:])))
