"""The report of `validate`: its findings by topic, as `templates/validation.html` shows them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ..progress import Log
from ..validation import contacts, patterns
from ..validation import findings as rules
from ..validation.findings import PASS, VERDICTS, Check, Diagram, Findings, Omission, Topic
from .diagrams import PANEL_PIXELS, draw_diagram
from .pages import write_page

_MOST_PANELS = 24  # For each topic.
_MOST_OVERVIEW_PANELS = 12


class _Gallery(NamedTuple):
    plots: list[tuple[bytes, str, int]]  # Each PNG, with its caption and its width on the page.
    total: int  # With those for which there was no room.


class _TopicSection(NamedTuple):
    topic: Topic
    checks: list[Check]  # The worst first.
    omissions: list[Omission]
    gallery: _Gallery


def write_report(
    path: Path,
    name: str,
    facts: Mapping[str, str],
    overview: Sequence[Diagram],
    findings: Findings,
    log: Log,
) -> None:
    reported = {check.topic for check in findings.checks}
    reported |= {omission.topic for omission in findings.omissions}
    sections: list[_TopicSection] = []
    for topic in Topic:
        if topic in reported:
            log.progress("Writing the report", len(sections) / len(reported))
            sections.append(_section(topic, findings, log))
    write_page(
        path,
        "validation.html",
        name=name,
        facts=facts,
        findings=findings,
        log=log,
        concerns=_worst_first(check for check in findings.checks if check.verdict != PASS),
        overview=_gallery(overview, _MOST_OVERVIEW_PANELS, log),
        sections=sections,
        rules=rules,
        most_contact_realizations=contacts.MOST_REALIZATIONS,
        most_pattern_realizations=patterns.MOST_REALIZATIONS,
        tally=_tally,
        format_gap=_format_gap,
    )


def _section(topic: Topic, findings: Findings, log: Log) -> _TopicSection:
    diagrams = [
        diagram
        for wanted in reversed(VERDICTS)
        for subject, verdict, diagram in findings.diagrams
        if subject is topic and verdict == wanted
    ]
    return _TopicSection(
        topic,
        _worst_first(check for check in findings.checks if check.topic is topic),
        [omission for omission in findings.omissions if omission.topic is topic],
        _gallery(diagrams, _MOST_PANELS, log),
    )


def _gallery(diagrams: Sequence[Diagram], room: int, log: Log) -> _Gallery:
    """Draw the first diagrams, up to `room` panels in all."""
    plots = []
    for diagram in diagrams:
        room -= len(diagram.panels)
        if room < 0:
            break
        log.check()
        plots.append((draw_diagram(diagram), diagram.caption, PANEL_PIXELS * len(diagram.panels)))
    return _Gallery(plots, len(diagrams))


def _worst_first(checks: Iterable[Check]) -> list[Check]:
    return sorted(checks, key=lambda check: -VERDICTS.index(check.verdict))


def _tally(checks: Sequence[Check], omissions: Sequence[Omission]) -> str:
    counts = Counter(check.verdict for check in checks)
    counts["not made"] = len(omissions)
    return ", ".join(f"{counts[word]:,} {word}" for word in (*VERDICTS, "not made") if counts[word])


def _format_gap(gap: float, unit: str) -> str:
    if unit in (rules.SHARE, rules.RELATIVE):
        return f"{100 * gap:.1f} %" if gap >= 0.001 else f"{100 * gap:.1g} %"
    return f"{gap:.3f} sd" if unit == rules.DEVIATIONS else f"{gap:.3f}"
