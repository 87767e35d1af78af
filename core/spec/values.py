"""Turn what a user typed or passed into the checked values that a tool receives."""

from __future__ import annotations

import difflib
import math
import os
import re
from collections.abc import Mapping
from typing import Any, TypeVar

from ..errors import InputError
from .parameter import Kind, Options, Parameter, parameters

Tool = TypeVar("Tool", bound=Options)
_NUMERAL = re.compile(r"\s*[-+]?[\d.,]+(?:[eE][-+]?\d+)?\s*")
_SWITCH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def check_options(tool: type[Tool], given: Mapping[str, Any]) -> Tool:
    """The tool's options from text or Python values. None and "" stand for the default."""
    declared = {parameter.name: parameter for parameter in parameters(tool)}
    for name in sorted(given.keys() - declared.keys() - {"feedback"}):
        near = difflib.get_close_matches(name, declared, 1)
        hint = f"Did you mean '{near[0]}'?" if near else f"It has: {', '.join(declared)}."
        raise InputError(f"{tool.name} has no parameter '{name}'. {hint}")
    values = {"feedback": given.get("feedback")}
    for name, parameter in declared.items():
        value = given.get(name)
        if not (value is None or (isinstance(value, str) and not value.strip())):
            values[name] = _convert(parameter, value)
        elif parameter.required and not parameter.kind.is_output:
            raise _missing(parameter)
    return tool(**values)


def require_outputs(tool: type[Options], given: Mapping[str, Any]) -> None:
    """Only Python can keep a result in memory: every other caller must name a file for it."""
    outputs = [parameter for parameter in parameters(tool) if parameter.kind.is_output]
    for parameter in outputs:
        if parameter.required and not given.get(parameter.name):
            raise _missing(parameter)
    if tool.needs_output and not any(given.get(parameter.name) for parameter in outputs):
        flags = ", ".join(parameter.flag for parameter in outputs)
        raise InputError(f"There is nothing to write. Give at least one of: {flags}.")


def _missing(parameter: Parameter) -> InputError:
    return InputError(f"{parameter.flag} is missing. {parameter.help}")


def _convert(parameter: Parameter, value: Any) -> Any:
    kind = parameter.kind
    if kind is Kind.FORMULA and isinstance(value, str) and not _NUMERAL.fullmatch(value):
        return value.strip()
    if kind in (Kind.INTEGER, Kind.NUMBER, Kind.FORMULA):
        return _number(parameter, value)
    if kind in (Kind.NUMBERS, Kind.EXTENT):
        return _numbers(parameter, value)
    if kind is Kind.FIELDS:
        return tuple(str(item).strip() for item in _items(value))
    if kind is Kind.RASTERS:
        return _rasters(value)
    if kind is Kind.DOMAINS and isinstance(value, (str, list, tuple)) and len(value):
        items = _rasters(value)
        return items[0] if len(items) == 1 else items
    if kind in (Kind.FIELD, Kind.TEXT):
        return str(value).strip()
    if kind in (Kind.CHOICE, Kind.FLAG):
        allowed = _SWITCH if kind is Kind.FLAG else {name: name for name in parameter.choices}
        word = str(value).strip().lower()
        if word not in allowed:
            raise InputError(f"{parameter.flag} cannot be '{value}'. Use: {', '.join(allowed)}.")
        return allowed[word]
    if (
        kind is Kind.CHOICE_OR_RASTER
        and isinstance(value, str)
        and value.strip().lower() in parameter.choices
    ):
        return value.strip().lower()
    if kind.is_output:
        return _output_path(parameter, value)
    return os.path.expanduser(value) if isinstance(value, (str, os.PathLike)) else value


def _rasters(value: Any) -> list[Any]:
    """A list. A tuple is one array with its grid, unless it starts with a path."""
    paths = (str, os.PathLike)
    if isinstance(value, str) and not os.path.exists(os.path.expanduser(value)):
        value = [item.strip() for item in _items(value)]
    elif isinstance(value, tuple) and value and isinstance(value[0], paths):
        value = list(value)
    items = value if isinstance(value, list) else [value]
    return [os.path.expanduser(item) if isinstance(item, paths) else item for item in items]


def _output_path(parameter: Parameter, value: Any) -> str:
    if not isinstance(value, (str, os.PathLike)):
        raise InputError(f"{parameter.flag} must be a path, not a {type(value).__name__}.")
    path = os.path.abspath(os.path.expanduser(value))
    allowed = parameter.choices + parameter.also
    if allowed and os.path.splitext(path)[1].lower()[1:] not in allowed:
        endings = ", ".join(f".{ending}" for ending in dict.fromkeys(allowed))
        raise InputError(
            f"'{os.path.basename(path)}' names no format that {parameter.flag} can write. "
            f"End it with one of: {endings}."
        )
    return path


def _items(value: Any) -> list[Any]:
    if isinstance(value, str):
        return [item for item in value.split(",") if item.strip()]
    try:
        return list(value)
    except TypeError:
        return [value]


def _numbers(parameter: Parameter, value: Any) -> tuple[float, ...]:
    if isinstance(value, str) and re.search(r"\d,0\d", value):
        raise InputError(
            f"{parameter.flag} is '{value}', which seems to have a decimal comma. "
            "Write decimals with a point; commas separate the numbers."
        )
    numbers = tuple(_number(parameter, item) for item in _items(value))
    lengths = (4,) if parameter.kind is Kind.EXTENT else parameter.lengths
    if lengths and len(numbers) not in lengths:
        wanted = " or ".join(map(str, lengths))
        raise InputError(
            f"{parameter.flag} takes {wanted} numbers separated by commas, not {len(numbers)}. "
            + parameter.help
        )
    return numbers


def _number(parameter: Parameter, value: Any) -> float:
    whole = parameter.kind is Kind.INTEGER
    try:
        number = int(value) if whole and str(value).strip().isdigit() else float(value)
        valid = math.isfinite(number) and (not whole or number == int(number))
    except (TypeError, ValueError, OverflowError):
        valid = False
    if not valid:
        wanted = "a whole number" if whole else "a number, with a point for decimals"
        raise InputError(f"{parameter.flag} must be {wanted}, not '{value}'.")
    if parameter.positive and number <= 0:
        raise InputError(f"{parameter.flag} must be above 0, not {number:g}.")
    if parameter.minimum is not None and number < parameter.minimum:
        raise InputError(f"{parameter.flag} must be at least {parameter.minimum}, not {number:g}.")
    if parameter.maximum is not None and number > parameter.maximum:
        raise InputError(f"{parameter.flag} must be at most {parameter.maximum}, not {number:g}.")
    return int(number) if whole else number
