"""Drafts a regulator's cost-of-capital decision from figures that are typed once.

The names in `__all__` are the public API, and docs/python.md describes them. Everything else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from reportgen.version import __version__

if TYPE_CHECKING:
    from reportgen.calculation.result import Result
    from reportgen.case.case import Case
    from reportgen.errors import InputError, Problem
    from reportgen.findings import Finding
    from reportgen.workflow.api import Built, build, calculate, check, load

__all__ = [
    "Built",
    "Case",
    "Finding",
    "InputError",
    "Problem",
    "Result",
    "__version__",
    "build",
    "calculate",
    "check",
    "load",
]

_HOMES = {
    "Result": "calculation.result",
    "Case": "case.case",
    "InputError": "errors",
    "Problem": "errors",
    "Finding": "findings",
}


def __getattr__(name: str) -> object:
    """Imports on first use, so that `--help` starts at once."""
    if name not in __all__:
        raise AttributeError(f"module 'reportgen' has no attribute '{name}'")
    return getattr(import_module(f"reportgen.{_HOMES.get(name, 'workflow.api')}"), name)
