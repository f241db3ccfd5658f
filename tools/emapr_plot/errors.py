"""The errors that are reported without a traceback, and notes on what was passed over."""

import sys


class PlotError(Exception):
    """A request that cannot be met. The message gives the cause, and what to do."""


class NoDataError(PlotError):
    """A result that the run has not written, or not yet."""


def note(text: str) -> None:
    print(f"Note: {text}", file=sys.stderr)
