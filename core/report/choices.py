"""What a study chose, and what its reader should beware of."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from ..progress import Log


class Choice(NamedTuple):
    subject: str
    choice: str
    reason: str
    option: str  # The flag that changes it.


class Caution(NamedTuple):
    verdict: str  # As of a check: "marginal" or "fail".
    text: str


@dataclass
class Ledger:
    log: Log
    choices: list[Choice] = field(default_factory=list)
    cautions: list[Caution] = field(default_factory=list)

    def choose(self, subject: str, choice: str, reason: str, option: str) -> None:
        self.choices.append(Choice(subject, choice, reason, option))
        self.log.info(f"{subject}: {choice}. {reason} See {option}.")

    def given(self, subject: str, choice: str, option: str) -> None:
        self.choices.append(Choice(subject, choice, "As given.", option))

    def caution(self, text: str, verdict: str = "marginal") -> None:
        self.cautions.append(Caution(verdict, text))
        self.log.warning(text)

    @property
    def verdict(self) -> str:
        verdicts = {caution.verdict for caution in self.cautions}
        return next((verdict for verdict in ("fail", "marginal") if verdict in verdicts), "pass")
