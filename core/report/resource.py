"""The report of `study`: one HTML file that fetches nothing. The answer comes first."""

from __future__ import annotations

import datetime
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from .. import __version__
from ..validation.findings import VERDICTS
from ..wording import counted, listed
from .amounts import Scale
from .choices import Ledger
from .markup import Html, figure, joined, table, tag
from .resource_style import POLICY, STYLE
from .scene import Scene, scene_html

Row = Mapping[str, Any]
_FIGURES = ("tonnes", "grade", "metal")
_SPREAD = ("P10", "P50", "P90")
_TRUST = dict(
    zip(VERDICTS, ("No check failed", "Use with care", "Do not quote this yet"), strict=True)
)
_MOST_ROWS = 40
_CAPTIONS = {
    "cross": "The mean of the realizations, across the strike through the most metal. Coloured "
    "dots are composites.",
    "realization": "One realization on the same section. Tonnes are counted in models that vary "
    "like this, and not in the smooth mean.",
    "plan": "The mean of the realizations, on the level with the most metal.",
    "projection": "Grade times thickness through the whole model, and where the holes pass.",
}


class StepNotes(NamedTuple):
    title: str
    command: str
    result: Row


@dataclass(frozen=True, eq=False)
class Resource:
    title: str
    variable: str
    grade_unit: str
    metal_unit: str
    cutoffs: Sequence[float]  # It leads with the first.
    curve: Sequence[Row]
    by_domain: Mapping[str, Sequence[Row]]
    inputs: Mapping[str, str]
    holes: tuple[int, int]  # All, and those in the domains.
    run: Row
    results: Mapping[str, Row]  # By tool.
    scores: Row | None  # At hidden holes.
    trials: Mapping[str, Row]  # The same by method, on a part of the deposit.
    top_cut: Row
    pictures: Mapping[str, Path]
    scene: Scene
    ledger: Ledger
    steps: Sequence[StepNotes]

    def leading(self, curve: Sequence[Row]) -> Row:
        return next(row for row in curve if row["cutoff"] == self.cutoffs[0])

    @cached_property
    def scales(self) -> dict[str, Scale]:
        row = self.leading(self.curve)
        return {
            "tonnes": Scale.fitting(row["tonnes"][1:2], "t"),
            "grade": Scale(1, self.grade_unit),
            "metal": Scale.fitting(row["metal"][1:2], self.metal_unit or "grade \u00d7 t"),
        }

    def label(self, name: str) -> str:
        unit = self.scales[name].unit
        return (self.variable if name == "grade" else name.title()) + f" ({unit})" * bool(unit)

    @property
    def cutoff(self) -> str:
        return f"{self.cutoffs[0]:g} {self.grade_unit}".strip()


def class_shares(classes: Sequence[Row], cutoff: float) -> dict[str, float]:
    """Of the mean metal."""
    metal = {
        own["class"]: row["mean"]["metal"]
        for own in classes
        for row in own["curve"]
        if row["cutoff"] == cutoff
    }
    return {name: own / (sum(metal.values()) or 1) for name, own in metal.items()}


def write_resource_report(resource: Resource, path: Path) -> None:
    sections = {
        "Grade and tonnage": _curves,
        "Confidence classes": _classes,
        "Sections": _sections,
        "Holes and ore in 3D": _view,
        "Checks": _checks,
        "Choices": _choices,
        "Data": _data,
        "Steps": _steps,
    }
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", content=POLICY, **{"http-equiv": "Content-Security-Policy"}),
        Html('<meta name="viewport" content="width=device-width, initial-scale=1">'),
        tag("title", f"Resource study: {resource.title}"),
        tag("style", Html(STYLE)),
    )
    links = (tag("a", title, href=f"#part{n}") for n, title in enumerate(sections))
    parts = [*_answer(resource), tag("nav", *links)]
    for n, (title, section) in enumerate(sections.items()):
        parts += [tag("h2", title, id=f"part{n}"), *section(resource)]
    page = tag("html", head, tag("body", Html("\n".join(parts))), lang="en")
    path.write_text(f"<!DOCTYPE html>\n{page}\n", "utf-8", errors="replace")


def _answer(resource: Resource) -> Iterator[Html]:
    run = resource.run
    row = resource.leading(resource.curve)
    chosen = {own.subject: own.choice for own in resource.ledger.choices}
    yield tag("h1", f"Resource study: {resource.title}")
    yield tag(
        "p",
        f"{counted(resource.holes[0], 'hole')}, of which {resource.holes[1]:,} are in the domains. "
        f"{run['realizations']} realizations by {run['method']}, seed {run['seed']}. "
        f"Orecast {__version__}, {datetime.date.today().isoformat()}.",
        kind="aside",
    )
    cards = []
    for name, scale in resource.scales.items():
        low, middle, high = map(scale.show, row[name])
        title = tag("span", name.title())
        spread = tag("span", f"P10 {low} \u00b7 P90 {high}")
        cards.append(tag("div", title, tag("strong", f"{middle} {scale.unit}"), spread))
    basis = (
        f"In situ and undiluted, within no pit or stope. Blocks: {chosen['Blocks'].split(',')[0]}. "
        f"Density: {chosen['Density']}. Top cut: {chosen['Top cut']}. Domains: {chosen['Domains']}."
    )
    shares = class_shares(resource.results["classify"]["classes"], resource.cutoffs[0])
    classed = listed(f"{own:.0%} {name}" for name, own in shares.items() if own >= 0.005)
    headline = tag(
        "div",
        tag("p", tag("b", f"{resource.variable} at a cutoff of {resource.cutoff}"), ", as P50"),
        tag("div", *cards, kind="figures"),
        tag("p", f"The metal is {classed}."),
        tag("p", basis, kind="aside"),
        kind="headline",
    )
    yield tag("div", headline, _trust(resource), kind="answer")
    yield _spreads(
        resource,
        "Cutoff",
        {f"{r['cutoff']:g}": r for r in resource.curve if r["cutoff"] in resource.cutoffs},
    )
    varied = "the grades and the shape of the domains" if run["simulated_domains"] else "the grades"
    yield tag(
        "p",
        f"One realization in ten is under P10, and one over P90. That range covers {varied}. "
        "It leaves out errors in the assays, the surveys, the density and the geological "
        "interpretation. Each column is ranked apart, so tonnes times grade is not the metal.",
        kind="aside",
    )


def _trust(resource: Resource) -> Html:
    ledger = resource.ledger
    checked = resource.results["validate"]
    facts = f"{checked['passed']} of {counted(len(checked['checks']), 'check')} passed."
    if score := resource.scores:
        facts += (
            f" At hidden holes, P10 to P90 held {score['coverage']:.0%} of grades; 80% is right."
        )
    cautions = sorted(ledger.cautions, key=lambda own: own.verdict != "fail")
    items = (
        tag("li", tag("b", own.text) if own.verdict == "fail" else own.text) for own in cautions
    )
    content = tag("strong", _TRUST[ledger.verdict]), tag("ul", *items), tag("p", facts)
    return tag("div", *content, kind=f"trust {ledger.verdict}")


def _spreads(resource: Resource, title: str, rows: Mapping[str, Row]) -> Html:
    head = [(resource.label(name), *_SPREAD) for name in _FIGURES]
    cells = (
        [name, *(resource.scales[key].show(own) for key in _FIGURES for own in row[key])]
        for name, row in rows.items()
    )
    return table(
        [title, *head],
        ([tag("b", c) if n % 3 == 2 else c for n, c in enumerate(own)] for own in cells),
    )


def _curves(resource: Resource) -> Iterator[Html]:
    caption = "Each grey line is a realization, and the band runs from P10 to P90."
    yield figure(resource.pictures["curves"], caption)
    yield _spreads(resource, "Cutoff", {f"{row['cutoff']:g}": row for row in resource.curve})
    if len(resource.by_domain) > 1:
        yield tag("h3", f"By domain, at a cutoff of {resource.cutoff}")
        rows = {name: resource.leading(own) for name, own in resource.by_domain.items()}
        yield _spreads(resource, "Domain", rows)


def _classes(resource: Resource) -> Iterator[Html]:
    found = resource.results["classify"]
    scales = resource.scales
    rows = {own["class"].title(): resource.leading(own["curve"]) for own in found["classes"]}
    rows["All"] = resource.leading(resource.curve)
    head = [("Mean of the realizations", *map(resource.label, _FIGURES))]
    cells = (
        [
            name,
            *(scales[key].show(row["mean"][key]) for key in _FIGURES),
            *map(scales["metal"].show, row["metal"]),
        ]
        for name, row in rows.items()
    )
    yield table([f"At {resource.cutoff}", *head, (resource.label("metal"), *_SPREAD)], cells)
    quarter, year = (f"\u00b1{own:.0%}" for own in found["median_errors"])
    usual = (
        f"In the usual ore, the holes are {found['hole_spacing']:.3g} {found['length_unit']} "
        f"apart, and the error is {quarter} for a quarter and {year} for a year."
    )
    yield tag("p", found["rule"], " ", usual, " ", tag("b", found["caveat"]))
    yield figure(
        resource.pictures["classes"], "The classes, in all cells that any realization fills."
    )


def _sections(resource: Resource) -> Iterator[Html]:
    return (figure(resource.pictures[name], caption) for name, caption in _CAPTIONS.items())


def _view(resource: Resource) -> Iterator[Html]:
    caption = "Drag to turn, scroll to zoom, and click the legend to hide a part. It is to scale."
    view = tag("div", scene_html(resource.scene, resource.variable), kind="view")
    yield tag("figure", view, tag("figcaption", caption))


def _percent(share: float | None, sign: str = "") -> str:
    return "-" if share is None else f"{share:{sign}.0%}"


def _checks(resource: Resource) -> Iterator[Html]:
    scores = {f"{name}, in the trial of methods": own for name, own in resource.trials.items()}
    if resource.scores:
        scores = {f"{resource.run['method']}, as run": resource.scores} | scores
    if scores := {name: own for name, own in scores.items() if own["crps_ratio"] is not None}:
        yield tag("h3", "Hidden holes")
        yield tag(
            "p",
            "The holes were hidden in lots, and their grades forecast from the others. The score "
            "is the CRPS over that of ignoring position, so lower is better. The domains were "
            "drawn with all holes, so this tests only the grades inside them.",
        )
        rows = (
            [
                name,
                f"{own['crps_ratio']:.2f} \u00b1 {own['crps_ratio_error']:.2f}",
                _percent(own["coverage"]),
                _percent(own["hole_coverage"]),
                _percent(own["relative_bias"], "+"),
                own["holes"],
            ]
            for name, own in scores.items()
        )
        inside = ("Within P10 to P90; 80% is right", "Composites", "Means of holes")
        yield table(["Method", "Score", inside, "Bias", "Holes"], rows)
    if "scores" in resource.pictures:
        caption = f"{resource.run['method']} in the trial. Honest intervals follow the diagonal."
        yield figure(resource.pictures["scores"], caption)
    checked = resource.results["validate"]
    yield tag("h3", "The realizations against the composites")
    counts = "{passed} passed, {marginal} marginal and {failed} failed. ".format_map(checked)
    link = tag("a", "validation.html", href="validation.html")
    yield tag("p", counts, link, " has the plots, and the checks that could not be made.")
    order = sorted(
        checked["checks"], key=lambda own: ("fail", "marginal", "pass").index(own["verdict"])
    )
    shown = max(
        checked["failed"] + checked["marginal"], len(order) * (len(order) <= _MOST_ROWS // 2)
    )
    if shown:
        rows = (
            [
                tag("span", own["verdict"], kind=f"badge {own['verdict']}"),
                own["name"],
                *(f"{own[key]:.2g}" for key in ("value", "pass_limit", "fail_limit")),
            ]
            for own in order[:shown]
        )
        yield table(["Verdict", "Check", "Gap", "Passes up to", "Fails above"], rows, 2)


def _choices(resource: Resource) -> Iterator[Html]:
    rows = (
        [tag("b", own.subject), own.choice, own.reason, tag("code", own.option)]
        for own in resource.ledger.choices
    )
    yield table(["Subject", "Choice", "Reason", "Change it with"], rows, 4)


def _data(resource: Resource) -> Iterator[Html]:
    yield tag("p", listed(f"{name.title()}: {own}" for name, own in resource.inputs.items()), ".")
    show = resource.scales["grade"].show
    grade = resource.label("grade")
    rows = (
        [
            own["domain"],
            f"{own['composites']:,}",
            show(own["mean"]),
            show(own["highest"]),
            show(own["top_cut"]),
            own["cut"],
            f"{own['metal_removed']:.1%}",
        ]
        for own in resource.top_cut["domains"]
    )
    cut = ("Top cut", "At", "Composites", "Metal removed")
    yield table(["Domain", "Composites", (f"Uncut {grade}", "Mean", "Highest"), cut], rows)
    if found := resource.results["composite"]["finding_counts"]:
        yield tag("h3", "Findings in the tables")
        rows = ([own["table"], own["finding"], f"{own['count']:,}"] for own in found)
        yield table(["Table", "Finding", "Rows"], rows, 2)
        yield tag("p", "findings.csv lists each, with its line and what was done.", kind="aside")
    yield from _readings(resource.steps)


def _readings(steps: Sequence[StepNotes]) -> Iterator[Html]:
    """Several steps may give the same."""
    every = (own for step in steps for own in step.result.get("readings") or ())
    if records := {own["message"]: own["override"] for own in every}:
        yield tag("h3", "Numbers not taken as written")
        yield table(["Reading", "Override"], records.items(), 2)


def _steps(resource: Resource) -> Iterator[Html]:
    yield tag(
        "p",
        "Each command runs in the study's folder, and commands.txt has them all. To carry another "
        "choice through to this report, run the study again in the same folder.",
    )
    for title, command, result in resource.steps:
        warnings = [tag("li", tag("b", "Warning: "), own) for own in result["warnings"]]
        notes = tag("ul", *warnings, *(tag("li", own) for own in result["notes"]))
        label = joined([title, f" ({counted(len(warnings), 'warning')})" * bool(warnings)])
        yield tag("details", tag("summary", label), tag("pre", command), notes)
