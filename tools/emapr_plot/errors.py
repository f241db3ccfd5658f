"""The errors that are reported without a traceback."""


class PlotError(Exception):
    """A request that cannot be met. The message gives the cause, and what to do."""


class NoDataError(PlotError):
    """A result that the run has not written, or not yet."""
