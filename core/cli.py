"""The `orecast` command, derived from the declarations in `spec`."""

from __future__ import annotations

import argparse
import difflib
import inspect
import io
import json
import re
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

from . import __version__
from .process import BAD_INPUT, DONE, Outcome, call_tool, exit_quickly, supervise
from .spec import TOOLS, Kind, Options, Parameter, parameters
from .terminal import TerminalFeedback, describe

_PLACEHOLDERS = {
    Kind.NUMBERS: "N,...",
    Kind.FIELDS: "FIELD,...",
    Kind.INTEGER: "N",
    Kind.NUMBER: "N",
    Kind.FORMULA: "FORMULA",
}


class _Parser(argparse.ArgumentParser):
    """Reports a mistake in one line, without the usage."""

    def error(self, message: str) -> NoReturn:
        self.exit(BAD_INPUT, f"Error: {message.rstrip('.')}. See '{self.prog} --help'.\n")


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A Windows console may lack a name's letters.
            stream.reconfigure(errors="backslashreplace")
    words = list(sys.argv[1:] if arguments is None else arguments)
    tool = _choose_tool(words)
    values = _parse(tool, words[1:])
    as_json = values.pop("json")
    feedback = TerminalFeedback(quiet=values.pop("quiet"))

    def report(outcome: Outcome) -> None:
        feedback.close()
        if outcome.status != DONE:
            print(f"Error: {outcome.message}", file=sys.stderr, flush=True)
        if as_json:
            print(json.dumps(outcome.result or {"error": outcome.message}), flush=True)
        elif outcome.result:
            print(describe(outcome.result), flush=True)

    if arguments is None:
        exit_quickly()
    return supervise(lambda: call_tool(tool.name, values, feedback), feedback, report)


def _choose_tool(words: list[str]) -> type[Options]:
    if words and (name := words[0].replace("_", "-")) in TOOLS:
        return TOOLS[name]
    listing = "\n".join(f"  {name:<16}{_summary(tool)}" for name, tool in TOOLS.items())
    parser = _Parser(
        prog="orecast",
        usage="orecast TOOL [options]",
        description=f"Geostatistical simulation of orebodies.\n\ntools:\n{listing}",
        epilog="'orecast TOOL --help' lists a tool's options. Try 'orecast demo FOLDER' first.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"orecast {__version__}")
    parser.parse_known_args(words[:1] or ["--help"])
    return parser.error(f"There is no tool '{words[0]}'{_nearest(words[0], list(TOOLS))}")


def _summary(tool: type[Options]) -> str:
    return (inspect.getdoc(tool) or "").partition("\n")[0]


def _nearest(word: str, known: list[str]) -> str:
    near = difflib.get_close_matches(word, known, 1)
    return f"; the nearest is '{near[0]}'" if near else ""


def _parse(tool: type[Options], words: list[str]) -> dict[str, Any]:
    declared = parameters(tool)
    parser = _tool_parser(tool, declared)
    flags = [parameter.flag for parameter in declared]
    valued = {parameter.flag for parameter in declared if parameter.kind is not Kind.FLAG}
    joined: list[str] = []
    for word in words:  # argparse would take -100,50 for a flag.
        if joined and joined[-1] in valued and re.match(r"-[\d.]", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    parsed, unknown = parser.parse_known_args(joined)
    if unknown:
        word = unknown[0].partition("=")[0]
        if word.startswith("-"):
            parser.error(f"{tool.name} has no option {word}{_nearest(word, flags)}")
        parser.error(f"'{word}' belongs to no option. Put quotes around a value with spaces")
    values = vars(parsed)
    for parameter in declared:
        if parameter.positional:
            values[parameter.name] = values.pop("positional") or values[parameter.name]
    return values


def _tool_parser(tool: type[Options], declared: list[Parameter]) -> _Parser:
    needed = [
        _placeholder(p) if p.positional else f"{p.flag} {_placeholder(p)}"
        for p in declared
        if p.required
    ]
    parser = _Parser(
        prog=f"orecast {tool.name}",
        usage=" ".join(["%(prog)s", *needed, "[options]"]),
        description=inspect.getdoc(tool),
        allow_abbrev=False,  # A new flag must not break a script that shortened an old one.
    )
    parser.add_argument("--json", action="store_true", help="Print the results as one JSON object.")
    parser.add_argument("--quiet", action="store_true", help="Show no notes and no progress bar.")
    main, outputs, advanced = map(parser.add_argument_group, ("main", "outputs", "advanced"))
    for parameter in declared:
        group = outputs if parameter.kind.is_output else advanced if parameter.advanced else main
        text = f"{parameter.help} {parameter.default_sentence}".replace("%", "%%")
        if parameter.kind is Kind.FLAG:
            group.add_argument(
                parameter.flag, nargs="?", const="true", metavar="true|false", help=text
            )
        else:
            group.add_argument(parameter.flag, metavar=_placeholder(parameter), help=text)
        if parameter.positional:
            group.add_argument("positional", nargs="?", help=argparse.SUPPRESS)
    return parser


def _placeholder(parameter: Parameter) -> str:
    kind = parameter.kind
    if kind is Kind.CHOICE:
        return "|".join(parameter.choices)
    if kind is Kind.CHOICE_OR_RASTER:
        return "|".join((*parameter.choices, "RASTER"))
    if kind is Kind.FOLDER_OUTPUT:
        return "FOLDER"
    if kind is Kind.RASTERS:
        return "PATH,..."
    return "PATH" if kind.is_input or kind.is_output else _PLACEHOLDERS.get(kind, kind.name)
