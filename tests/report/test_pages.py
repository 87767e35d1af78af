from dataclasses import replace
from html.parser import HTMLParser

import numpy as np
import pytest

from orecast import Feedback
from orecast.progress import Log
from orecast.report.choices import Ledger
from orecast.report.resource import Resource, StepNotes, write_resource_report
from orecast.report.scene import Scene
from orecast.report.validation import write_report
from orecast.units import unit_called
from orecast.validation.findings import (
    SAMPLES,
    SHARE,
    Chart,
    Check,
    Diagram,
    Findings,
    Series,
    Topic,
)

NAME = '"><img src=x onerror=alert(1)></script>{{ 7 * 7 }}'


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.source = path.read_text("utf-8")
        self.attributes = []
        self.words = []
        self.feed(self.source)
        self.text = " ".join(self.words)

    def handle_starttag(self, tag, attributes):
        self.attributes += attributes

    def handle_data(self, data):
        if self.cdata_elem is None:
            self.words += data.split()

    def check_that_it_is_inert(self):
        links = {value for name, value in self.attributes if name in ("src", "href")}
        assert all(link.startswith(("#", "data:image/png")) for link in links - {"validation.html"})
        assert "<img src=x" not in self.source
        assert ("http-equiv", "Content-Security-Policy") in self.attributes
        assert "default-src 'none'" in self.source


def validation_page(findings, folder):
    log = Log(Feedback())
    log.warning(NAME)
    line = Series(SAMPLES, np.arange(3.0), np.arange(3.0))
    overview = [Diagram(NAME, [Chart(NAME, "x", "y", [line])])]
    write_report(folder / "page.html", NAME, {"Ensemble": NAME}, overview, findings, log)
    return Page(folder / "page.html")


def check(topic, gap):
    return Check(topic, NAME, gap, 0.1, 0.2, SHARE, NAME)


def test_every_topic_has_its_words_and_names_stay_text(tmp_path):
    findings = Findings([NAME], [check(topic, 0.3) for topic in Topic])
    findings.omit(Topic.MEANS, NAME, NAME)
    page = validation_page(findings, tmp_path)
    page.check_that_it_is_inert()
    assert "script-src" not in page.source
    assert page.text.count("Where the gap is too large") == len(Topic)
    assert f"fail {NAME} {NAME} 30.0 % 10.0 % 20.0 %" in page.text
    assert f"The sections below have {len(Topic) - 12} more." in page.text
    assert ("alt", NAME) in page.attributes


@pytest.mark.parametrize(
    ("checks", "words"),
    [
        ([check(Topic.MEANS, 0)], "Pass: 1 pass In every check"),
        ([check(Topic.SWATHS, 0)], "Marginal: 1 pass No check fails, but too few"),
        ([check(Topic.MEANS, 0.15)], "Marginal: 1 marginal No check fails, but some gaps"),
        ([check(Topic.MEANS, 0), check(Topic.MEANS, 1)], "Fail: 1 pass, 1 fail Some gaps"),
        ([check(Topic.MEANS, 0)] * 25 + [check(Topic.MEANS, 1)], "20.0 % 25 checks that pass"),
    ],
)
def test_the_verdict_is_explained(checks, words, tmp_path):
    assert words in validation_page(Findings(checks=checks), tmp_path).text


@pytest.fixture
def resource(tmp_path):
    """Every text that a user can set is `NAME`."""
    (tmp_path / "picture.png").write_bytes(b"png")
    row = {"cutoff": 1, "tonnes": [1e6, 2e6, 3e6], "grade": [1, 2, 3], "metal": [4e3, 5e3, 6e3]}
    names, mean = (NAME, "Ag"), {"tonnes": 2e6, "grade": 2, "metal": 5e3}
    mean = mean | {"grades": dict.fromkeys(names, mean)}
    curve = [row | {"mean": mean, "grades": dict.fromkeys(names, row)}]
    ledger = Ledger(Log(Feedback()))
    for subject in ("Density", "Top cut", "Domains"):
        ledger.choose(subject, NAME, NAME, "--flag")
    ledger.caution(NAME, "fail")
    scores = {"crps_ratio": 0.8, "crps_ratio_error": 0.1, "coverage": 0.75, "holes": 9}
    scores |= {"hole_coverage": None, "relative_bias": 0.02}
    hidden = {"metal": 0.97, "grade": 1.02, "ore_length": 0.95, "ore_length_error": 0.03}
    failed = {"name": NAME, "verdict": "fail", "value": 3.0, "pass_limit": 1.0, "fail_limit": 2.0}
    classified = {"classes": [{"class": "inferred", "curve": curve}], "median_errors": [0.2, 0.1]}
    classified |= {"hole_spacing": 50, "length_unit": "m", "rule": NAME, "caveat": NAME}
    cut = {"domain": NAME, "composites": 9, "mean": 1, "highest": 5, "top_cut": None, "cut": 0}
    notes = {"warnings": [NAME], "notes": [NAME], "readings": [{"message": NAME, "override": NAME}]}
    pictures = ("curves", "classes", "cross", "realization", "plan", "projection", "scores")
    return Resource(
        title=NAME,
        units=dict.fromkeys(names, unit_called("g/t")),
        equivalent=NAME,
        condition=NAME,
        cutoffs=[1],
        curve=curve,
        by_domain={NAME: curve, "Oxide": curve},
        inputs={"collars": NAME},
        holes=(10, 9),
        run={"realizations": 2, "method": "sgs", "seed": 1, "simulated_domains": False},
        results={
            "classify": classified,
            "recovery": {"extrapolated": [{"cutoff": 1, "tonnes": 0.2, "metal": 0.1}]},
            "validate": {"checks": [failed], "passed": 0, "marginal": 0, "failed": 1},
            "composite": {"finding_counts": [{"table": NAME, "finding": NAME, "count": 1200}]},
        },
        scores={NAME: scores},
        tested=NAME,
        hidden=hidden | {"skill": 0.4, "skill_error": 0.05},
        top_cut={"domains": [cut | {"metal_removed": 0, "grade": NAME}]},
        pictures=dict.fromkeys(pictures, tmp_path / "picture.png"),
        scene=Scene(np.eye(3), np.array([NAME] * 3), np.arange(3.0), None, 0.5, [1.0], 0, 1),
        ledger=ledger,
        steps=[StepNotes(NAME, NAME, notes)] * 2,
    )


def test_the_study_shows_its_figures_and_names_stay_text(resource, tmp_path):
    write_resource_report(replace(resource, blocks="10 x 10 x 5 m"), tmp_path / "page.html")
    page = Page(tmp_path / "page.html")
    page.check_that_it_is_inert()
    assert "Tonnes 2.00 Mt P10 1.00 · P90 3.00" in page.text
    assert "20% of the tonnes and 10% of the metal lie beyond the outermost holes" in page.text
    assert "Blocks: 10 x 10 x 5 m." in page.text
    assert f"Do not quote this yet {NAME}" in page.text
    assert f"{NAME} 1.00 2.00 3.00 1.00 2.00 3.00 4.00 5.00 6.00 Oxide" in page.text
    assert "The forecast length of ore is 0.95 ± 0.03" in page.text
    assert "0.80 ± 0.10 75% - +2% 9" in page.text
    assert f"{NAME} {NAME} 1,200" in page.text
    assert f"Reading Override {NAME} {NAME} Steps" in page.text
