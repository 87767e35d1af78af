"""The report of `validate`: one HTML file, with no script and nothing to fetch."""

from __future__ import annotations

import base64
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from pathlib import Path

from ..progress import Log
from ..validation.findings import (
    DEVIATIONS,
    PASS,
    RELATIVE,
    SHARE,
    VERDICTS,
    Check,
    Diagram,
    Findings,
    Omission,
    Topic,
    worst,
)
from ..wording import counted
from .diagrams import PANEL_PIXELS, draw
from .validation_text import CAVEAT, LIMITS, PLOTS, TOO_THIN, VERDICT_WORDS, WORDS

_MOST_PANELS = 24  # For each topic.
_MOST_HEADLINES = 3
_MOST_CONCERNS = 12
_MOST_OPEN_ROWS = 24
_NOT_MADE = "not made"
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_STYLE = """
body { font: 15px/1.5 system-ui, "Segoe UI", sans-serif; color: #1d2329; background: #fff;
  max-width: 1100px; margin: 0 auto; padding: 1em 1.5em 3em; overflow-wrap: break-word; }
h1 { font-size: 1.6em; margin-bottom: .5em; }
h2 { font-size: 1.25em; margin-top: 2em; border-bottom: 1px solid #c9cfd5; }
h3 { font-size: 1.05em; margin: 1.4em 0 .3em; }
p { max-width: 62em; }
a { color: #17598f; }
table { border-collapse: collapse; width: 100%; margin: .6em 0; font-size: .93em; }
th, td { text-align: left; vertical-align: top; padding: .3em .6em; border-top: 1px solid #e3e7ea; }
thead th { border-top: 0; color: #56606a; white-space: nowrap; }
td:has(> .badge) { width: 6em; }
.number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
.aside, figcaption { color: #56606a; font-size: .92em; }
.badge { display: inline-block; min-width: 5.8em; border-radius: 3px; text-align: center;
  font-size: .85rem; font-weight: 600; white-space: nowrap; background: #e6e9ec; color: #454d55; }
.pass { background: #dcf0df; color: #175c26; }
.marginal { background: #fdeec5; color: #6e4a00; }
.fail { background: #fadbd8; color: #96190f; }
.banner { padding: .8em 1.1em; border-radius: 4px; }
.banner strong { display: block; font-size: 1.2em; }
figure { display: inline-block; margin: .6em .4em .6em 0; max-width: 100%; vertical-align: top; }
img { display: block; max-width: 100%; height: auto; }
summary { cursor: pointer; color: #17598f; }
@media print { figure, tr { break-inside: avoid; } h2, h3 { break-after: avoid; }
  * { print-color-adjust: exact; } }
"""


def write_report(
    path: Path,
    name: str,
    facts: Mapping[str, str],
    overview: Sequence[Diagram],
    findings: Findings,
    log: Log,
) -> None:
    title = escape(f"Validation of {name}")
    topics = [t for t in Topic if _of(t, findings.checks) or _omitted(t, findings)]
    parts = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{title}</title>\n<style>{_STYLE}</style>\n</head>\n<body>\n<h1>{title}</h1>",
        _summary(findings, topics, facts),
        "<h2>What was checked</h2>",
        _table((), ((f"<th>{escape(k)}</th>", _cell(v)) for k, v in facts.items() if v)),
        _figures([(PASS, own) for own in overview], log, _MOST_PANELS // 2),
        f"<h2>How to read the limits</h2>\n<p>{LIMITS}</p>\n<p>{PLOTS}</p>",
    ]
    for index, topic in enumerate(topics):
        log.progress("Writing the report", index / len(topics))
        parts.append(_section(topic, findings, log))
    if log.readings:
        rows = ((_cell(own["message"]), _cell(own["override"])) for own in log.readings)
        parts += ["<h2>Numbers not taken as written</h2>", _table(("Reading", "Override"), rows)]
    if messages := [f"Warning: {own}" for own in log.warnings] + log.notes:
        items = "\n".join(f"<li>{escape(message)}</li>" for message in messages)
        parts.append(f'<h2>Log</h2>\n<ul class="aside">\n{items}\n</ul>')
    text = "\n".join([*parts, "</body>\n</html>\n"])
    path.write_text(text, "utf-8", errors="replace", newline="\n")


def _of(topic: Topic, checks: Iterable[Check]) -> list[Check]:
    return [check for check in checks if check.topic is topic]


def _omitted(topic: Topic, findings: Findings) -> list[Omission]:
    return [own for own in findings.omissions if own.topic is topic]


def _summary(findings: Findings, topics: Sequence[Topic], facts: Mapping[str, str]) -> str:
    verdict = findings.verdict
    rows = []
    meaning = VERDICT_WORDS[verdict] if verdict == worst(findings.checks) else TOO_THIN
    for topic in topics:
        checks = _of(topic, findings.checks)
        omitted = _omitted(topic, findings)
        rows.append(
            (
                f"<td>{_badge(worst(checks) if checks else _NOT_MADE)}</td>",
                f'<td><a href="#{topic.name.lower()}">{topic.value}</a></td>',
                _cell(WORDS[topic].question),
                _cell(_tally(checks, omitted) if checks else omitted[0].reason),
            )
        )
    sentences = [f"The ensemble holds {facts['Ensemble']}.", *findings.headlines[:_MOST_HEADLINES]]
    parts = [
        f'<div class="banner {verdict}"><strong>{verdict.capitalize()}: '
        f"{_tally(findings.checks, findings.omissions)}</strong>{meaning}</div>",
        f"<p>{escape(' '.join(sentences))}</p>\n<p>{CAVEAT}</p>",
        _table(("Verdict", "Topic", "Question", "Checks"), rows),
    ]
    if concerns := _worst_first(check for check in findings.checks if check.verdict != PASS):
        parts += ["<h3>What needs attention</h3>", _checks(concerns[:_MOST_CONCERNS])]
        if more := len(concerns[_MOST_CONCERNS:]):
            parts.append(f'<p class="aside">The sections below have {more:,} more.</p>')
    return "\n".join(parts)


def _tally(checks: Sequence[Check], omissions: Sequence[Omission]) -> str:
    counts = Counter(check.verdict for check in checks) + Counter({_NOT_MADE: len(omissions)})
    return ", ".join(f"{counts[own]:,} {own}" for own in (*VERDICTS, _NOT_MADE) if counts[own])


def _worst_first(checks: Iterable[Check]) -> list[Check]:
    return sorted(checks, key=lambda check: -VERDICTS.index(check.verdict))


def _section(topic: Topic, findings: Findings, log: Log) -> str:
    words = WORDS[topic]
    checks = _of(topic, findings.checks)
    parts = [f'<h2 id="{topic.name.lower()}">{topic.value}</h2>']
    if checks:
        parts.append(f"<p><strong>{words.question}</strong> {words.method}</p>")
        if worst(checks) != PASS:
            parts.append(f"<p><strong>Where the gap is too large:</strong> {words.remedy}</p>")
        passed = [own for own in checks if own.verdict == PASS] * (len(checks) > _MOST_OPEN_ROWS)
        if shown := _worst_first(own for own in checks if not passed or own.verdict != PASS):
            parts.append(_checks(shown))
        if passed:
            label = f"<summary>{counted(len(passed), 'check')} that pass</summary>"
            parts.append(f"<details>{label}\n{_checks(passed)}\n</details>")
    if omitted := _omitted(topic, findings):
        rows = (
            (f"<td>{_badge(_NOT_MADE)}</td>", _cell(own.name), _cell(own.reason)) for own in omitted
        )
        parts.append(_table((), rows))
    diagrams = [(verdict, diagram) for own, verdict, diagram in findings.diagrams if own is topic]
    return "\n".join([*parts, _figures(diagrams, log, _MOST_PANELS)])


def _checks(checks: Iterable[Check]) -> str:
    rows = (
        (
            f"<td>{_badge(check.verdict)}</td>",
            f'<td>{escape(check.name)}<div class="aside">{escape(check.detail)}</div></td>',
            *(
                f'<td class="number">{_figure(number, check.unit)}</td>'
                for number in (check.value, check.pass_limit, check.fail_limit)
            ),
        )
        for check in checks
    )
    return _table(("Verdict", "Check"), rows, ("Measured", "Passes up to", "Fails above"))


def _figure(number: float, unit: str) -> str:
    if unit in (SHARE, RELATIVE):
        return f"{100 * number:.1f} %" if number >= 0.001 else f"{100 * number:.1g} %"
    return f"{number:.3f}" + " sd" * (unit == DEVIATIONS)


def _figures(diagrams: Sequence[tuple[str, Diagram]], log: Log, room: int) -> str:
    """Those with the worst verdicts, as far as there is room."""
    parts: list[str] = []
    for _, diagram in sorted(diagrams, key=lambda own: -VERDICTS.index(own[0])):
        if (room := room - len(diagram.panels)) < 0:
            parts.append(
                f'<p class="aside">{len(parts)} of {len(diagrams)} plots are shown, the worst '
                "first.</p>"
            )
            break
        log.check()
        caption = escape(diagram.caption)
        png = base64.b64encode(draw(diagram)).decode()
        width = PANEL_PIXELS * len(diagram.panels)
        parts.append(
            f'<figure style="width: {width}px"><figcaption>{caption}</figcaption>'
            f'<img width="{width}" alt="{caption}" src="data:image/png;base64,{png}"></figure>'
        )
    return "\n".join(parts)


def _badge(verdict: str) -> str:
    return f'<span class="badge {verdict if verdict in VERDICTS else ""}">{verdict}</span>'


def _cell(text: str) -> str:
    return f"<td>{escape(text)}</td>"


def _table(
    heads: Sequence[str], rows: Iterable[Sequence[str]], number_heads: Sequence[str] = ()
) -> str:
    cells = [f"<th>{own}</th>" for own in heads]
    cells += [f'<th class="number">{own}</th>' for own in number_heads]
    head = f"<thead><tr>{''.join(cells)}</tr></thead>" if cells else ""
    body = "\n".join(f"<tr>{''.join(row)}</tr>" for row in rows)
    return f"<table>{head}<tbody>\n{body}\n</tbody></table>"
