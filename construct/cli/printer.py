"""A second process that turns pages into a file while the first is still drawing them.

Loading cairo or svgwrite takes as long as drawing a sheet does, so it is done on another core.
The printer only saves time: where there is none, or it fails, the command encodes its own pages.
"""

import os
import pickle
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, BinaryIO

from construct.cli.startup import load_libraries

if TYPE_CHECKING:
    from construct.sheet.primitives import Page

PIPE_BYTES = 2**20
KILL = 9


class Printer:
    def __init__(self, extension: str, pages: BinaryIO, files: BinaryIO) -> None:
        self._extension, self._pages, self._files = extension, pages, files

    def take(self, page: "Page | None") -> None:
        with suppress(OSError):
            pickle.dump(page, self._pages)
            self._pages.flush()

    def finish(self) -> dict[str, list[bytes]]:
        """The pages taken, under the extension of their format; or nothing, if the printer failed."""
        self.take(None)
        try:
            return {self._extension: pickle.load(self._files)}
        except (EOFError, pickle.UnpicklingError):
            return {}


def _print(extension: str, arguments: Namespace, pages: BinaryIO, files: BinaryIO) -> None:
    load_libraries()
    from construct.export.render import encode_pages, warm_up

    warm_up(extension)
    arriving = iter(lambda: pickle.load(pages), None)
    pickle.dump(encode_pages(arriving, extension, arguments.dpi, arguments.live_text), files)
    files.flush()


def _extension(arguments: Namespace) -> str | None:
    """The format that `draw` is about to write one problem's still pages in. pathlib is not loaded yet."""
    # Several problems have a pool of processes to themselves.
    several = sum(os.path.isfile(word) + 2 * ("*" in word) for word in arguments.problem) > 1  # noqa: PTH113
    if several or arguments.animate or arguments.step or arguments.only:
        return None
    named = os.path.splitext(arguments.output[0])[1] if arguments.output else ""  # noqa: PTH122
    extension = (named or arguments.format).lower().lstrip(".")
    return extension if extension in ("pdf", "svg", "png") else None


def _pipe() -> tuple[BinaryIO, BinaryIO]:
    import fcntl

    reading, writing = os.pipe()
    with suppress(OSError):  # with room for whole pages, neither process waits for the other to read
        fcntl.fcntl(writing, fcntl.F_SETPIPE_SZ, PIPE_BYTES)
    return os.fdopen(reading, "rb"), os.fdopen(writing, "wb")


@contextmanager
def printer_for(arguments: Namespace) -> Iterator[Printer | None]:
    extension, child = _extension(arguments), None
    # Forking is safe and quick only on Linux, and only before any library has started threads.
    if (
        extension
        and sys.platform == "linux"
        and "numpy" not in sys.modules
        and len(os.sched_getaffinity(0)) > 1
    ):
        with suppress(OSError):
            (pages_in, pages_out), (files_in, files_out) = _pipe(), _pipe()
            child = os.fork()
    if child is None or not extension:
        yield None
        return
    if child == 0:
        try:
            pages_out.close()
            files_in.close()
            _print(extension, arguments, pages_in, files_out)
        finally:  # in silence: an error will be met again, and reported, by the command itself
            os._exit(0)
    pages_in.close()
    files_out.close()
    try:
        yield Printer(extension, pages_out, files_in)
    finally:
        with suppress(OSError):
            os.kill(child, KILL)
            os.waitpid(child, 0)
        with suppress(OSError), files_in:
            pages_out.close()
