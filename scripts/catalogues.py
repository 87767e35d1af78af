"""The catalogues in i18n/, which are Qt Linguist's .ts files."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from xml.etree import ElementTree
from xml.sax.saxutils import escape

FOLDER = Path(__file__).absolute().parents[1] / "i18n"
LANGUAGES = ("es", "pt", "fr")
CONTEXT = "Orecast"
_FILE = """<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="{language}" sourcelanguage="en">
<extra-origin>model-translated</extra-origin>
<context>
<name>{context}</name>
{messages}</context>
</TS>
"""
_MESSAGE = "<message>\n  <source>{}</source>\n  <translation{}>{}</translation>\n</message>\n"
# What a program reads or a user types: placeholders, flags, 'choices', ids and variables.
_VERBATIM = re.compile(
    r"\{\w*\}|(?<![\w-])--[a-z](?:[a-z-]*[a-z])?|(?<!\w)'[a-z-]+'(?!\w)|orecast:\w+|ORECAST_\w+"
)


def read(language: str) -> dict[str, str]:
    """The finished translations, by their English text."""
    path = FOLDER / f"orecast_{language}.ts"
    messages = ElementTree.parse(path).iter("message") if path.exists() else ()
    return {
        message.findtext("source", ""): translation.text
        for message in messages
        for translation in message.findall("translation")
        if translation.text and not translation.get("type")
    }


def write(language: str, texts: Mapping[str, str], translations: Mapping[str, str]) -> None:
    """A message for each of `texts`. Translations of other texts are dropped."""
    messages = "".join(
        _MESSAGE.format(
            escape(text),
            "" if text in translations else ' type="unfinished"',
            escape(translations.get(text, "")),
        )
        for text in texts
    )
    content = _FILE.format(language=language, context=CONTEXT, messages=messages)
    (FOLDER / f"orecast_{language}.ts").write_bytes(content.encode())


def faults(text: str, translation: str) -> Iterator[str]:
    """What the translation has lost or gained of the words that must stay as they are."""
    wanted, found = (set(_VERBATIM.findall(side)) for side in (text, translation))
    yield from (f"lacks {word}" for word in sorted(wanted - found))
    yield from (f"adds {word}" for word in sorted(found - wanted))
    if any(translation.count(brace) != text.count(brace) for brace in "{}"):
        yield "has other braces"
