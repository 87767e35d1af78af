"""The exceptions that Orecast raises on purpose."""


class OrecastError(Exception):
    """Base of every exception that Orecast raises on purpose."""


class InputError(OrecastError, ValueError):
    """Something the user can mend. The message names the cause and the remedy."""


class Cancelled(OrecastError):
    """The run was cancelled. Nothing was written."""

    def __init__(self, message: str = "Cancelled. Nothing was written.") -> None:
        super().__init__(message)
