import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from matplotlib import image, rcParams

from orecast.report.diagrams import draw_diagram
from orecast.report.figures import grade_classes, panels, save
from orecast.report.section import Drawing, Trace, draw_section
from orecast.validation.findings import SAMPLES, Chart, Diagram, Series

BREAKS = [0.3, 0.4, 0.7]  # Single precision rounds the first two up and the last down.


@pytest.mark.parametrize("precision", [np.float32, np.float64])
def test_a_grade_on_a_break_is_in_the_class_above(precision):
    grades = np.array([0.2999, 0.3, 0.4, 0.6999, 0.7], precision)
    assert grade_classes(grades, BREAKS).tolist() == [0, 1, 2, 2, 3]


def test_a_composite_on_a_break_is_drawn_like_one_just_above(tmp_path):
    def drawn(grade):
        pixels = np.arange(10.0)
        empty = np.full((10, 10), np.nan)
        drawing = Drawing("", "", ("x", "y"), "m", 90, True, pixels, pixels, empty, BREAKS, ())
        drawing.traces = [Trace("A", np.array([[5.0, 5.0]]), np.array([grade]))]
        draw_section(drawing, tmp_path / "section.png")
        return image.imread(tmp_path / "section.png")

    on_break = drawn(0.3)
    assert np.array_equal(on_break, drawn(0.31))
    assert not np.array_equal(on_break, drawn(0.29))


def test_diagrams_on_threads_warn_of_no_letter_and_leave_the_filters_alone():
    line = Series(SAMPLES, np.arange(3.0), np.arange(3.0))
    diagram = Diagram("金", [Chart("金", "x", "金", [line], ticks=["金", "銀", "銅"])])
    with warnings.catch_warnings(record=True) as caught, ThreadPoolExecutor(4) as pool:
        warnings.simplefilter("always", UserWarning)
        filters = list(warnings.filters)
        pictures = set(pool.map(draw_diagram, [diagram] * 4))
        assert warnings.filters == filters
    assert len(pictures) == 1
    assert [warning for warning in caught if "Glyph" in str(warning.message)] == []


@pytest.mark.parametrize("name", ["plot.png", "plot.svg"])
def test_saving_keeps_a_setting_that_is_changed_meanwhile(name, tmp_path, monkeypatch):
    monkeypatch.setitem(rcParams, "lines.linewidth", 1)
    monkeypatch.setitem(rcParams, "svg.fonttype", "path")
    figure, _ = panels(1, 1)
    figure.canvas.mpl_connect("draw_event", lambda _: rcParams.update({"lines.linewidth": 7}))
    save(figure, tmp_path / name)
    assert rcParams["lines.linewidth"] == 7
    assert rcParams["svg.fonttype"] == "path"
