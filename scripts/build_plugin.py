"""Build the zip that QGIS installs."""

from __future__ import annotations

import argparse
import html
import re
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path

import catalogues
import markdown
import qm

from orecast import __version__

ROOT = Path(__file__).absolute().parents[1]
_FILES = ("__init__.py", "LICENSE", "README.md", "requirements.txt")
_FOLDERS = ("core", "processing_provider", "help")
_TUTORIAL_DATA = "tests/data/meuse.gpkg"
_PUBLISHER_KEYS = ("email", "homepage", "repository", "tracker")
_PAGE = """<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><title>{title} - Orecast</title>
<style>
body {{ font: 16px/1.5 system-ui, sans-serif; max-width: 56em; margin: 2em auto; padding: 0 1em }}
table {{ border-collapse: collapse }} td, th {{ border: 1px solid #ccc; padding: .3em .6em }}
pre {{ background: #f4f4f4; padding: .6em; overflow-x: auto }} img {{ max-width: 100% }}
</style>
<nav>Orecast: <a href="getting-started.html">Tutorial</a> | <a href="methods.html">Methods</a> |
<a href="qgis.html">In QGIS</a> | <a href="reference.html">All tools</a></nav>
{body}
</html>
"""


def contents(publisher: Mapping[str, str]) -> Iterator[tuple[str, bytes]]:
    """Each file's name below the top folder, with its bytes."""
    metadata = (ROOT / "metadata.txt").read_text("utf-8")
    metadata += "".join(f"{key}={value.replace('%', '%%')}\n" for key, value in publisher.items())
    yield "metadata.txt", metadata.encode()
    paths = [ROOT / name for name in _FILES]
    paths += sorted(path for folder in _FOLDERS for path in (ROOT / folder).rglob("*"))
    for path in paths:
        name = path.relative_to(ROOT).as_posix()
        if path.is_file() and not re.search(r"(^|/)(\.|__pycache__)", name):
            yield name, path.read_bytes()
            if name.startswith("help/") and path.suffix == ".md":
                yield name[:-2] + "html", _as_html(path.read_text("utf-8")).encode()
    yield "help/meuse.gpkg", (ROOT / _TUTORIAL_DATA).read_bytes()
    for language in catalogues.LANGUAGES:
        translations = catalogues.read(language)
        yield f"i18n/orecast_{language}.qm", qm.compiled(catalogues.CONTEXT, translations)


def _as_html(page: str) -> str:
    """The Help button opens a browser, which cannot show Markdown."""
    linked = re.sub(r"(\]\([\w-]+)\.md", r"\1.html", page)
    linked = linked.replace(f"](../{_TUTORIAL_DATA})", "](meuse.gpkg)")
    body = markdown.markdown(linked, extensions=["tables", "fenced_code", "toc"])
    return _PAGE.format(title=html.escape(page.partition("\n")[0].lstrip("# ")), body=body)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, default=ROOT / "dist", help="where the zip goes")
    for key in _PUBLISHER_KEYS:
        parser.add_argument(f"--{key}", help="for metadata.txt; the plugin repository wants it")
    options = vars(parser.parse_args())
    publisher = {key: options[key] for key in _PUBLISHER_KEYS if options[key]}
    options["folder"].mkdir(parents=True, exist_ok=True)
    path = options["folder"] / f"orecast-{__version__}.zip"
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in contents(publisher):
            entry = zipfile.ZipInfo(f"orecast/{name}")  # A fixed date: equal sources, equal zips.
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    print(path)


if __name__ == "__main__":
    main()
