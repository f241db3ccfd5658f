"""Opens the input, plain or gzipped, and keeps the list of what was read."""

import codecs
import contextlib
import gzip
import stat
import tempfile
import zlib
from collections.abc import Iterator
from pathlib import Path

from .errors import DamageError, RefusalError, quoted
from .memory import check_fits

_CHUNK = 1 << 24
# Meshes shrink by a factor of 3 to 20.
_LARGEST_GZIP_RATIO = 200


@contextlib.contextmanager
def read_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise DamageError(f"{quoted(path.name)} cannot be unpacked") from error
    except OSError as error:
        raise RefusalError(
            f"needs the file {quoted(path.name)}, which cannot be read: {error.strerror}. "
            f"Check that it is in '{path.parent}'."
        ) from error


def _size(path: Path) -> int:
    with read_errors(path):
        status = path.stat()
    if not stat.S_ISREG(status.st_mode):
        raise RefusalError(f"needs {quoted(path.name)} to be an ordinary file. Copy the data into one.")
    return status.st_size


def _is_gzipped(path: Path) -> bool:
    with read_errors(path), path.open("rb") as file:
        return file.read(2) == b"\x1f\x8b"


def head(path: Path) -> bytes:
    _size(path)
    with read_errors(path), gzip.open(path) if _is_gzipped(path) else path.open("rb") as file:
        return file.read(1 << 16).removeprefix(codecs.BOM_UTF8)


@contextlib.contextmanager
def temporary_file(data: bytes) -> Iterator[str]:
    """A path to `data` for a library. Nothing stays behind, even if the process is killed."""
    with tempfile.TemporaryFile() as file:
        file.write(data)
        file.flush()
        yield f"/proc/self/fd/{file.fileno()}"


class Sources:
    def __init__(self) -> None:
        self.paths: list[Path] = []

    def add(self, path: Path) -> Path:
        """For a file that a library opens."""
        _size(path)
        if "\n" in str(path) or "\r" in str(path):
            raise RefusalError(f"has a line break in the path of {quoted(path.name)}. Rename the file or its folder.")
        if path not in self.paths:
            self.paths.append(path)
        return path

    def read(self, path: Path) -> bytes:
        size = _size(self.add(path))
        check_fits(size)
        with read_errors(path):
            if not _is_gzipped(path):
                return path.read_bytes().removeprefix(codecs.BOM_UTF8)
            chunks: list[bytes] = []
            with gzip.open(path) as file:
                while chunk := file.read(_CHUNK):
                    check_fits(len(chunks) * _CHUNK)
                    if len(chunks) * _CHUNK > _LARGEST_GZIP_RATIO * size:
                        raise RefusalError(
                            f"unpacks to more than {_LARGEST_GZIP_RATIO} times its size, as no mesh does. "
                            f"Export it again, or unpack {quoted(path.name)} with gunzip."
                        )
                    chunks.append(chunk)
            return b"".join(chunks).removeprefix(codecs.BOM_UTF8)
