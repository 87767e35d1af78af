"""Fill a template of `templates/`, and write it as one HTML file."""

from __future__ import annotations

import base64
from pathlib import Path

from ..wording import counted

_TEMPLATES = Path(__file__).with_name("templates")


def write_page(path: Path, template: str, **context: object) -> None:
    """All text is escaped, and a name that `context` lacks is an error."""
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(base64=_base64, counted=counted, number=_number)
    page = environment.get_template(template).render(context)
    path.write_text(page, "utf-8", errors="replace", newline="\n")


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()


def _number(value: float | None, specification: str) -> str:
    return "-" if value is None else format(value, specification)
