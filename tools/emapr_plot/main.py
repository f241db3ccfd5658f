"""The command emapr-plot."""

import os
import signal
import sys

from .arguments import parse_arguments
from .errors import PlotError
from .libraries import require


def main() -> int:
    arguments = parse_arguments()
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    # Threads gain nothing here, and would take cores from a run that is going on.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        require("numpy", "scipy", "matplotlib")
        from .command import plot

        plot(arguments)
    except (PlotError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 1
    return 0
