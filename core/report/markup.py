"""HTML in which text is escaped unless it was made here."""

from __future__ import annotations

import base64
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path


class Html(str):
    """Markup that is safe as it stands."""


def joined(parts: Iterable[object]) -> Html:
    return Html("".join(own if isinstance(own, Html) else escape(str(own)) for own in parts))


def tag(name: str, *content: object, kind: str = "", **attributes: object) -> Html:
    """`kind` is its class.

    >>> tag("p", "a < b", tag("b", "!"), kind="note")
    '<p class="note">a &lt; b<b>!</b></p>'
    """
    attributes = ({"class": kind} if kind else {}) | attributes
    start = name + "".join(f' {key}="{escape(str(own))}"' for key, own in attributes.items())
    return Html(f"<{start}>" + ("" if name in ("img", "meta") else f"{joined(content)}</{name}>"))


def table(
    head: Sequence[str | tuple[str, ...]], rows: Iterable[Sequence[object]], words: int = 1
) -> Html:
    """A tuple in `head` is a title over several columns. All but the first `words` hold numbers."""
    tall = 1 + any(isinstance(own, tuple) for own in head)
    upper = [
        tag("th", own[0], colspan=len(own) - 1, kind="over")
        if isinstance(own, tuple)
        else tag("th", own, rowspan=tall, kind="number" * (index >= words))
        for index, own in enumerate(head)
    ]
    lower = [tag("th", n, kind="number") for own in head if isinstance(own, tuple) for n in own[1:]]
    body = (
        tag("tr", *(tag("td", own, kind="number" * (n >= words)) for n, own in enumerate(row)))
        for row in rows
    )
    titles = tag("thead", *(tag("tr", *own) for own in (upper, lower) if own))
    return tag("div", tag("table", titles, tag("tbody", *body)), kind="table")


def figure(path: Path, caption: str) -> Html:
    """A PNG, held in the page."""
    source = "data:image/png;base64," + base64.b64encode(path.read_bytes()).decode()
    return tag("figure", tag("img", src=source, alt=caption), tag("figcaption", caption))
