import os
import re
import subprocess
import sys
from dataclasses import replace
from datetime import date
from itertools import combinations

import matplotlib
import pytest
from lxml import etree
from PIL import ImageColor

from reportgen import resources
from reportgen.document.exhibits.chart import Bar, Bars, Columns, GroupedBars, Line, Lines
from reportgen.document.exhibits.drawing import draw
from reportgen.document.exhibits.look import Look
from reportgen.document.typefaces import metrics_of
from reportgen.language.formats import Formats
from tests.document.chart_shapes import NB, SHAPES, bars, bridge, dots, groups, tornado
from tests.support import ROOT

LOOK = Look("#1f4e79", "#1b1f24", "Source Sans 3", resources.FONTS / "SourceSans3-Regular.ttf", 0)
METRICS = metrics_of(LOOK.font)


def picture(shape, width=450):
    return etree.fromstring(draw(shape, LOOK, width))


def labels(svg):
    """Each text with its left, top, right and bottom, from the font's own widths."""
    found = []
    for text in svg.iter("{*}text"):
        width, x, y = 8.5 * METRICS.width(text.text), float(text.get("x")), float(text.get("y"))
        left = x - width * {"start": 0, "middle": 0.5, "end": 1}[text.get("text-anchor", "start")]
        found.append((text.text, (left, y - 6.3, left + width, y + 1.9)))
    return found


def texts(shape, width=450):
    return [text.replace("\u00a0", " ") for text, _ in labels(picture(shape, width))]


def outlines(svg):
    """Each part of a path, with the path."""
    return [
        ([(float(x), float(y)) for x, y in re.findall(r"(-?[\d.]+) (-?[\d.]+)", part)], path)
        for path in svg.iter("{*}path")
        for part in path.get("d").split("M")[1:]
    ]


def rectangles(svg):
    """Width, height and fill, from the top down."""
    found = []
    for points, path in outlines(svg):
        xs, ys = ({point[at] for point in points} for at in (0, 1))
        if len(points) >= 4 and len(xs) == len(ys) == 2:
            found.append((min(ys), max(xs) - min(xs), max(ys) - min(ys), path.get("fill")))
    return [each[1:] for each in sorted(found)]


def grey(colour):
    return ImageColor.getcolor(colour, "L")


@pytest.mark.parametrize("width", [450, 250])
@pytest.mark.parametrize("name", SHAPES)
def test_labels_stay_inside_and_apart_and_the_picture_is_lean_and_fits_a_page(name, width):
    svg = picture(SHAPES[name], width)
    height, placed = float(svg.get("viewBox").split()[3]), labels(svg)
    assert placed and height < 620
    assert not [text for text, box in placed if min(box) < 0 or box[2] > width or box[3] > height]
    assert not [
        (one, other)
        for (one, a), (other, b) in combinations(placed, 2)
        if a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]
    ]
    assert all(-1 <= x <= width + 1 and -1 <= y <= height + 1 for points, _ in outlines(svg) for x, y in points)
    assert {etree.QName(each).localname for each in svg.iterdescendants()} <= {"path", "text"}
    assert not [key for each in svg.iter() for key in each.attrib if re.search("^id$|style|clip|opacity", key)]
    assert len(svg) < 150 and len(etree.tostring(svg)) < 150_000


def over(*points, formats=NB, is_percent=False, **more):
    return Lines((Line("Serie", points),), formats, is_percent, **more)


@pytest.mark.parametrize(
    ("locale", "expected"),
    [("nb", {"−0,5 %", "1,0 %", "mai 2024"}), ("sv", {"−0,5 %", "maj 2024"}), ("en", {"−0.5%", "1.0%", "May 2024"})],
)
def test_ticks_follow_the_language(locale, expected):
    shape = over((date(2024, 2, 10), -0.9), (date(2024, 7, 20), 1.4), formats=Formats(locale), is_percent=True)
    assert expected <= set(texts(shape))


def test_years_have_no_thousands_mark_and_amounts_have_it():
    shown = texts(over((2019, 1e6), (2021, 5e6), suffix="NOK", x_label="År"))
    assert {"2019", "2020", "2021", "3 000 000", "NOK", "År"} <= set(shown)
    assert not [text for text in shown if "," in text]


def test_a_point_lies_where_the_ticks_say():
    svg = picture(over((2019, 10.0), (2020, 30.0), (2023, 20.0)))
    middles = {text: ((box[0] + box[2]) / 2, (box[1] + box[3]) / 2) for text, box in labels(svg)}
    (line,) = [points for points, path in outlines(svg) if path.get("stroke") == LOOK.accent]
    for point, (year, value) in zip(line, [("2019", "10"), ("2020", "30"), ("2023", "20")], strict=True):
        assert point == pytest.approx((middles[year][0], middles[value][1]), abs=1.5)


def test_a_bridges_steps_fill_the_chart_in_proportion_and_falls_differ_in_grey():
    svg = picture(bridge(7.0, 7.6, 7.3, 7.4))
    _, rise, fall, small, _ = rectangles(svg)
    assert rise[0] > 450 / 2
    assert (fall[0], small[0]) == pytest.approx((rise[0] / 2, rise[0] / 6), abs=0.05)
    assert rise[2] == small[2] and grey(fall[2]) - grey(rise[2]) > 60
    assert len([path for _, path in outlines(svg) if path.get("fill") == "#ffffff"]) == 3  # the fall and two breaks


@pytest.mark.parametrize(
    ("shape", "ratio"),
    [(SHAPES["make-up"], 3.5 / 5.3), (bridge(1.0, 6.0, 4.0), 1 / 4), (bridge(7.0, 7.7, span=(0, 8)), 7 / 7.7)],
)
def test_other_waterfalls_start_at_zero(shape, ratio):
    first, *_, last = rectangles(picture(shape))
    assert first[0] / last[0] == pytest.approx(ratio, abs=0.001)


def test_a_span_gives_charts_one_scale_whatever_their_labels():
    short, long = bars([4, 2], "A"), bars([4, 11.5], "A much longer label")
    assert len({rectangles(picture(Bars(each, span=(0, 12))))[0][0] for each in (short, long)}) == 1
    assert (
        len({min(box[1] for box in rectangles(picture(Columns(each, (0, 12))))) for each in (bars([4]), bars([4, 9]))})
        == 1
    )
    whole = tornado(span=(4, 7))
    widest = [max(rectangles(picture(each)))[0] for each in (whole, replace(whole, rows=whole.rows[:1]))]
    assert widest[0] == pytest.approx(widest[1], abs=0.02)


def test_a_dozen_lines_differ_without_colour():
    drawn = [path for points, path in outlines(picture(SHAPES["a dozen lines"])) if len(points) > 20]
    pens = {(grey(path.get("stroke")) // 40, path.get("stroke-dasharray"), path.get("stroke-width")) for path in drawn}
    assert len(drawn) == len(pens) == 12


def test_a_line_that_ends_early_has_its_label_where_it_ends():
    svg = picture(Lines((Line("Kort", ((1, 1.0), (2, 2.0), (3, 1.5))), Line("Lang", ((1, 4.0), (10, 5.0)))), NB, False))
    (end,) = [points[-1] for points, _ in outlines(svg) if len(points) == 3]
    left, top, _, bottom = dict(labels(svg))["Kort"]
    assert 0 < left - end[0] < 8 and top < end[1] < bottom


def test_every_name_is_shown_where_there_is_room_and_the_strong_one_always():
    assert {f"Land {at}" for at in range(40)} <= set(texts(SHAPES["forty dots"]))
    assert {f"Land {at}" for at in range(30)} <= set(texts(groups(30, 3)))
    assert {"Median 5,00 %", "Gjennomsnitt 5,10 %", "Tak 7,00 %"} <= set(texts(SHAPES["bars"]))
    assert "Selskap 0" in texts(SHAPES["many dots"], 250) and "Selskap 4000" in texts(SHAPES["many bars"], 250)


def test_a_label_is_never_read_as_markup_or_mathematics():
    name = r"$a_1$ <b> & \$x"
    assert name in texts(Bars((Bar(name, 0, 1, "1"),)))


@pytest.mark.parametrize(
    "shape", [Bars(()), Columns(()), GroupedBars((), ()), Lines((), NB, True), replace(dots(1), dots=())]
)
def test_a_chart_without_data_is_an_empty_frame(shape):
    assert not rectangles(picture(shape))


def test_another_process_with_its_own_matplotlibrc_draws_the_same_bytes(tmp_path):
    names = ["bridge", "series", "days", "dots"]
    settings = "font.size: 30\ntext.usetex: True\nxtick.top: True\naxes.grid: True\npath.sketch: 1, 9, 2\n"
    (tmp_path / "matplotlibrc").write_text(settings + "timezone: America/Lima\ndate.epoch: 0000-12-31T00:00:00\n")
    script = "from tests.document.test_chart_drawing import *\n"
    script += f"print(ascii([draw(SHAPES[name], LOOK, 450) for name in {names}]))"
    environment = os.environ | {"MATPLOTLIBRC": str(tmp_path), "PYTHONHASHSEED": "7"}
    other = subprocess.run([sys.executable, "-c", script], cwd=ROOT, env=environment, capture_output=True, check=True)
    assert other.stdout.decode().strip() == ascii([draw(SHAPES[name], LOOK, 450) for name in names])


def test_drawing_leaves_the_callers_matplotlib_settings_alone():
    with matplotlib.rc_context({"font.size": 30}):
        draw(SHAPES["one bar"], LOOK, 333)
        assert matplotlib.rcParams["font.size"] == 30
