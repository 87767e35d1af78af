"""Formulas of grades, such as Cu + 0.9 * Au or Fe >= 58 and SiO2 < 5. None is run as code."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, NoReturn

import numpy as np

from .arrays import Floats, Mask
from .errors import InputError
from .wording import listed


@dataclass(frozen=True)
class Variable:
    index: int


@dataclass(frozen=True)
class Comparison:
    compare: np.ufunc
    text: str
    variables: tuple[int, ...]


Step = float | Variable | Comparison | np.ufunc


@dataclass(frozen=True)
class Formula:
    """`steps` are in postfix order: each pushes a value, or replaces the last one or two."""

    text: str
    steps: tuple[Step, ...]

    @property
    def variables(self) -> tuple[int, ...]:
        """In the order in which they are written."""
        return variables_of(self.steps)

    def of(
        self,
        values: Mapping[int, Floats] | Floats,
        watch: Callable[[Comparison, Mask], None] = lambda comparison, held: None,
    ) -> Any:
        """Given each variable by its index. `watch` is shown what each comparison finds."""
        stack: list[Any] = []
        with np.errstate(all="ignore"):
            for step in self.steps:
                if isinstance(step, Variable):
                    stack.append(values[step.index])
                elif isinstance(step, Comparison):
                    # Both sides are rounded like stored values, so that a stored 0.3 equals 0.3.
                    held = step.compare(*(np.asarray(side, np.float32) for side in stack[-2:]))
                    stack[-2:] = [held]
                    watch(step, held)
                elif isinstance(step, np.ufunc):
                    stack[-step.nin :] = [step(*stack[-step.nin :])]
                else:
                    stack.append(step)
        return stack[0]

    def slopes(self, values: Floats) -> Floats:
        """How much it rises with one more of each variable, from these values.

        >>> formula = parse_formula("Cu + Au / 2", ["Au", "Mo", "Cu"], Use("--equivalent", ""))
        >>> formula.slopes(np.ones(3)).tolist()
        [0.5, 0.0, 1.0]
        """
        return self.of(values[:, None] + np.eye(len(values))) - self.of(values) + 0 * values


class Use(NamedTuple):
    """What a formula is for, as its messages say."""

    flag: str
    example: str


def variables_of(steps: Sequence[Step]) -> tuple[int, ...]:
    return tuple(dict.fromkeys(step.index for step in steps if isinstance(step, Variable)))


LONGEST = 1000
DEEPEST = 30
CONDITION = Use("--condition", "Fe >= 58 and SiO2 < 5")
_LARGEST = 1e38  # Of a float32.
_OR, _AND, _NOT, _COMPARE, _ADD, _MULTIPLY, _SIGN = range(7)
_OPERATORS: dict[str, tuple[int, np.ufunc]] = {
    "or": (_OR, np.logical_or),
    "and": (_AND, np.logical_and),
    "<": (_COMPARE, np.less),
    "<=": (_COMPARE, np.less_equal),
    ">": (_COMPARE, np.greater),
    ">=": (_COMPARE, np.greater_equal),
    "=": (_COMPARE, np.equal),
    "!=": (_COMPARE, np.not_equal),
    "+": (_ADD, np.add),
    "-": (_ADD, np.subtract),
    "*": (_MULTIPLY, np.multiply),
    "/": (_MULTIPLY, np.divide),
}
_SPELLINGS = {"≥": ">=", "≤": "<=", "≠": "!=", "<>": "!=", "==": "=", "\N{MINUS SIGN}": "-"}
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    r"|(?P<symbol><>|[<>=!]=|[-<>=+*/()≥≤≠\N{MINUS SIGN}]|(?i:and|or|not)\b)"
    r"""|(?P<quoted>"[^"]*"|'[^']*'|“[^”]*”)"""
    r"|(?P<word>\w+)"
)
_HINTS = {
    ",": "Write decimals with a point.",
    "%": "Leave units out: numbers are in the units of the grades.",
    **dict.fromkeys("\"'“", "Close the quote."),
}
_HINTS_IN_A_TEST = {
    ",": "Write decimals with a point, and join comparisons with 'and' or 'or'.",
    **dict.fromkeys("&|;", "Join comparisons with 'and' or 'or'."),
}


@dataclass(frozen=True)
class _Token:
    meaning: str | float | Variable  # Text for a symbol, and empty for the end.
    start: int
    end: int


@dataclass(frozen=True)
class _Part:
    steps: tuple[Step, ...]
    is_test: bool  # True or false, and not a number.
    start: int
    end: int


def parse_condition(text: str, names: Sequence[str]) -> Formula:
    """Read a condition on the variables with these `names`.

    >>> parse_condition("fe ≥ 58  and not 2 < SiO2 / Fe < 3", ["Fe", "P", "SiO2"]).variables
    (0, 2)
    """
    return _Parser(text, names, CONDITION, True).whole()


def parse_formula(text: str, names: Sequence[str], use: Use) -> Formula:
    """Read one that gives a number."""
    return _Parser(text, names, use, False).whole()


def parse_sides(text: str, names: Sequence[str], use: Use) -> tuple[Formula, Comparison, Formula]:
    """Read a single comparison."""
    *sides, last = _Parser(text, names, use, True).whole().steps
    if not isinstance(last, Comparison):
        raise InputError(f"{use.flag} '{text}' is no single comparison. Part them with ';'.")
    heights = np.cumsum([1 - step.nin if isinstance(step, np.ufunc) else 1 for step in sides])
    middle = np.flatnonzero(heights == 1)[-1] + 1  # The left side ends where it last stands alone.
    return Formula(text, tuple(sides[:middle])), last, Formula(text, tuple(sides[middle:]))


class _Parser:
    """Precedence climbing, which also checks that tests and numbers are not mixed up."""

    def __init__(self, text: str, names: Sequence[str], use: Use, is_test: bool) -> None:
        if len(text) > LONGEST:
            raise InputError(f"{use.flag} has {len(text):,} characters. Keep it to {LONGEST:,}.")
        self._text = text = " ".join(text.split())
        self._names = [" ".join(name.split()) for name in names]
        self._use = use
        self._is_test = is_test
        self._ahead = [*self._tokens(), _Token("", len(text), len(text))][::-1]

    def _fail(self, fault: str, remedy: str = "") -> NoReturn:
        remedy = remedy or f"Write it like: {self._use.example}"
        raise InputError(f"{self._use.flag} '{self._text}' {fault}. {remedy}")

    def _tokens(self) -> Iterator[_Token]:
        place = 0
        while place < len(self._text):
            yield (token := self._token(place))
            place = token.end + (self._text[token.end : token.end + 1] == " ")

    def _token(self, start: int) -> _Token:
        match = _TOKEN.match(self._text, start)
        end = match.end() if match else start
        named = self._name_at(start)
        if named > end:
            return _Token(self._variable(self._text[start:named]), start, named)
        if match is None:
            letter = self._text[start]
            hint = _HINTS.get(letter, "")
            if self._is_test:
                hint = _HINTS_IN_A_TEST.get(letter, hint or "Compare with <, <=, >, >=, = or !=.")
            self._fail(f"cannot be read at character {start + 1}, {letter!r}", hint)
        if match["number"]:
            if float(match[0]) > _LARGEST:
                self._fail(f"holds {match[0]}, which is too large", "Give a grade.")
            return _Token(float(match[0]), start, end)
        if match["symbol"]:
            return _Token(_SPELLINGS.get(match[0], match[0].lower()), start, end)
        return _Token(self._variable(match[0][1:-1] if match["quoted"] else match[0]), start, end)

    def _name_at(self, start: int) -> int:
        """The end of the longest name that starts here, so that Au (g/t) needs no quotes."""
        text = self._text
        ends = [start]
        for name in self._names:
            end = start + len(name)
            inside_word = re.fullmatch(r"\w\w", text[end - 1 : end + 1])
            if end <= len(text) and text[start:end].lower() == name.lower() and not inside_word:
                ends.append(end)
        return max(ends)

    def _variable(self, name: str) -> Variable:
        folded = [known.casefold() for known in self._names]
        if name.casefold() not in folded:
            self._fail(f"names '{name}', which is no variable", f"Use: {listed(self._names)}.")
        exact = name in self._names
        return Variable(self._names.index(name) if exact else folded.index(name.casefold()))

    def whole(self) -> Formula:
        whole = self._expression(_OR, 0)
        if self._ahead[-1].meaning == ")":
            self._fail("closes a bracket that it has not opened", "Remove it.")
        if self._ahead[-1].meaning != "":
            wanted = "a comparison, 'and' or 'or'" if self._is_test else "+, -, * or /"
            self._expected(wanted, self._ahead[-1])
        return Formula(self._text, self._checked(whole, self._is_test).steps)

    def _expected(self, wanted: str, token: _Token) -> NoReturn:
        found = self._text[token.start : token.end]
        place = f"before '{found}', at character {token.start + 1}" if found else "at its end"
        self._fail(f"lacks {wanted} {place}")

    def _checked(self, part: _Part, as_test: bool) -> _Part:
        if part.is_test != as_test:
            fault = "compares '{}' with nothing" if as_test else "uses '{}' as a number"
            self._fail(fault.format(self._text[part.start : part.end]))
        return part

    def _rank(self) -> int:
        meaning = self._ahead[-1].meaning
        return _OPERATORS[meaning][0] if isinstance(meaning, str) and meaning in _OPERATORS else -1

    def _expression(self, lowest: int, depth: int) -> _Part:
        """As much as is bound by operators of at least the rank `lowest`."""
        left = self._operand(depth)
        while (rank := self._rank()) >= lowest:
            if rank == _COMPARE:
                left = self._comparisons(left, depth)
                continue
            action = _OPERATORS[str(self._ahead.pop().meaning)][1]
            logical = rank < _COMPARE
            right = self._checked(self._expression(rank + 1, depth), logical)
            steps = (*self._checked(left, logical).steps, *right.steps, action)
            left = _Part(steps, logical, left.start, right.end)
        return left

    def _comparisons(self, left: _Part, depth: int) -> _Part:
        """One, or a chain such as 1 < Au <= 3, whose links must all hold."""
        steps: list[Step] = []
        start = self._checked(left, False).start
        while self._rank() == _COMPARE:
            compare = _OPERATORS[str(self._ahead.pop().meaning)][1]
            right = self._checked(self._expression(_ADD, depth), False)
            sides = left.steps + right.steps
            text = self._text[left.start : right.end]
            if not (used := variables_of(sides)):
                self._fail(f"has no variable in '{text}'", f"Use: {listed(self._names)}.")
            joining = [np.logical_and] if steps else []
            steps += [*sides, Comparison(compare, text, used), *joining]
            left = right
        return _Part(tuple(steps), True, start, left.end)

    def _operand(self, depth: int) -> _Part:
        token = self._ahead.pop()
        if not isinstance(token.meaning, str):
            return _Part((token.meaning,), False, token.start, token.end)
        if depth == DEEPEST:
            self._fail(f"nests more than {DEEPEST} deep", "Use fewer brackets.")
        if token.meaning == "(":
            inner = self._expression(_OR, depth + 1)
            if (closing := self._ahead.pop()).meaning != ")":
                self._expected("a closing bracket", closing)
            return _Part(inner.steps, inner.is_test, token.start, closing.end)
        if token.meaning not in ("not", "-"):
            self._expected("a variable or a number", token)
        logical = token.meaning == "not"
        inner = self._checked(self._expression(_NOT if logical else _SIGN, depth + 1), logical)
        action = np.logical_not if logical else np.negative
        return _Part((*inner.steps, action), logical, token.start, inner.end)
