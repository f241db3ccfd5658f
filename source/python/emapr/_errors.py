"""What emapr raises."""


class InputError(ValueError):
    """The case, an argument or a folder is bad. The message names the key and the cause, and nothing has changed."""


class RunError(RuntimeError):
    """A run has failed and ended. Its last flow and its history can still be read."""


class RunWarning(UserWarning):
    """The solver doubts a result, or has dropped or guessed at input. A verbose run prints these instead."""
