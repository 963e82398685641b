"""The two ways in which a call fails."""
from typing import TYPE_CHECKING, Optional

if TYPE_CHECKING:
    from ._results import Results


class InputError(ValueError):
    """The recipe, the points or a folder is wrong. The message says where and why."""


class Failure(RuntimeError):
    """A calculation failed. `status` names the cause, and `results` has what did succeed."""

    def __init__(self, message: str, status: str = "failed", results: Optional["Results"] = None):
        super().__init__(message)
        self.status = status
        self.results = results
