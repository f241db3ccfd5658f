"""emapr-converter FILE [TAG_FILE]...

Standard output is either a Gmsh file (see gmsh_file.py) and the byte `r`, or a message that continues
"the mesh 'name' " and the byte `e`. The exit status is 0 in both cases.
"""

import os
import signal
import sys
import traceback
from pathlib import Path

from . import memory, process
from .errors import DamageError, RefusalError, one_line, quoted
from .libraries import load


def _refusal(error: RefusalError) -> bytes:
    return one_line(str(error)).encode() + b"e"


def _answer(path: Path, tag_files: list[Path]) -> list[bytes]:
    try:
        load("numpy")
        from .conversion import convert

        return [*convert(path, tag_files), b"r"]
    except RefusalError as error:
        return [_refusal(error)]
    except MemoryError:
        return [_refusal(memory.TooLargeError())]
    except Exception as error:
        # The libraries, and NumPy on arrays that do not fit together, report damage with errors of any type.
        traceback.print_exc()
        return [_refusal(DamageError(f"reading it failed with {quoted(str(error) or type(error).__name__)}"))]


def main(arguments: list[str]) -> int:
    if not arguments or arguments[0].startswith("-"):
        print(__doc__, file=sys.stderr)
        return 2
    process.die_with(os.getppid())
    process.confine_libraries()
    path, *tag_files = (Path(argument).absolute() for argument in arguments)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    with os.fdopen(process.reserve_standard_output(), "wb") as output:
        # A child does the work, since a damaged file can crash a library.
        parent = os.getpid()
        child = os.fork()
        if child == 0:
            process.die_with(parent)
            memory.enforce_budget()
            output.writelines(_answer(path, tag_files))
            output.flush()
            os._exit(0)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        if status in (-signal.SIGINT, -signal.SIGTERM, -signal.SIGHUP):
            return 1
        if status == -signal.SIGKILL:
            output.write(_refusal(memory.TooLargeError()))
        elif status != 0:
            output.write(_refusal(DamageError("the library that reads it crashed")))
    return 0
