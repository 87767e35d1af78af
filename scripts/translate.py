"""Keep the catalogues in i18n/ in step with the plugin's text. See i18n/README.md."""

from __future__ import annotations

import argparse
import hashlib
import sys
from collections.abc import Mapping
from pathlib import Path

import catalogues
from interface_text import interface_text


def key(text: str) -> str:
    """Stands for a text in a list of translations, and lasts while other texts come and go."""
    return hashlib.sha256(text.encode()).hexdigest()[:6]


def update(texts: Mapping[str, str]) -> None:
    for language in catalogues.LANGUAGES:
        known = catalogues.read(language)
        catalogues.write(language, texts, known)
        print(f"{language}: {len(texts.keys() - known.keys())} of {len(texts)} to translate")


def list_missing(texts: Mapping[str, str], language: str) -> None:
    known, last = catalogues.read(language), ""
    for text, place in texts.items():
        if text not in known:
            print(f"# {place}\n" * (place != last) + f"{key(text)} {text}")
            last = place


def fill(texts: Mapping[str, str], language: str, lines: list[str]) -> list[str]:
    """Take the good lines into the catalogue, and return what is wrong with the others."""
    known, by_key, refused = catalogues.read(language), {key(text): text for text in texts}, []
    for line in filter(None, map(str.strip, lines)):
        if line.startswith("#"):
            continue
        name, translation = line[:6], line[6:].strip()
        if name not in by_key or not translation:
            refused.append(f"{name}: no such key, or no translation after it")
        elif faults := list(catalogues.faults(by_key[name], translation)):
            refused.append(f"{name}: {', '.join(faults)}")
        else:
            known[by_key[name]] = translation
    catalogues.write(language, texts, known)
    return refused


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    steps = parser.add_subparsers(dest="step", required=True)
    steps.add_parser("update", help="add new texts to the catalogues, and drop those that are gone")
    missing = steps.add_parser("missing", help="print a 'key text' line for each untranslated text")
    filling = steps.add_parser("fill", help="take in a UTF-8 file of 'key translation' lines")
    for step in (missing, filling):
        step.add_argument("language", choices=catalogues.LANGUAGES)
    filling.add_argument("file", type=Path)
    options, texts = parser.parse_args(), interface_text()
    if options.step == "update":
        update(texts)
    elif options.step == "missing":
        list_missing(texts, options.language)
    elif refused := fill(texts, options.language, options.file.read_text("utf-8-sig").split("\n")):
        sys.exit("\n".join(refused))


if __name__ == "__main__":
    main()
