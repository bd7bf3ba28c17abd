"""Rosters from a spreadsheet. The names in `__all__` are the whole public API; see docs/api.md."""

from typing import TYPE_CHECKING, Any

from rostertui.model.faults import InputError
from rostertui.version import VERSION

if TYPE_CHECKING:
    from rostertui.api import Problem, Result, Roster, explain, load, save, solve

__version__ = VERSION
__all__ = ["InputError", "Problem", "Result", "Roster", "explain", "load", "save", "solve"]


def __getattr__(name: str) -> Any:
    """Imports on first use, so that the command line starts quickly."""
    if name not in __all__:
        raise AttributeError(f"module 'rostertui' has no attribute {name!r}")
    from importlib import import_module

    return getattr(import_module("rostertui.api"), name)
