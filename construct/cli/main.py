"""Running a command. Each one's work is in a module of its own, loaded when it is run."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module

from construct.base.errors import ConstructError
from construct.base.extras import need
from construct.cli.console import complain
from construct.cli.options import COMMANDS, parser_for, top_parser


def _run(words: list[str]) -> int:
    if words and words[0] in COMMANDS:
        arguments = parser_for(words[0]).parse_intermixed_args(words[1:])
        if words[0] == "serve":
            need("page")
        return int(import_module(f"construct.cli.{words[0]}").run(arguments))
    top = top_parser()
    if top.parse_args(words).version:
        from importlib.metadata import version

        print(f"construct {version('construct-kinematics')}")
        return 0
    top.print_help(sys.stderr)
    return 2


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        status = _run(list(sys.argv[1:] if arguments is None else arguments))
        sys.stdout.flush()
        return status
    except ConstructError as error:
        complain(str(error))
        return error.status
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has all that it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def program() -> None:
    """`main` as a process of its own."""
    # The matrices here are tiny, and batches already use every core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.exit(main())
