"""The commands and their options. Each command's work is in a module of its own, loaded when it is run."""

import argparse
import atexit
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from construct.base.errors import InputError
from construct.cli.console import complain

PROBLEM = "a TOML file, - for standard input, or a kind; key=value words after it add to it"


def _looks(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--paper", help='A4 to A1, Letter or Tabloid; "A4 portrait" stands it up (default A3)'
    )
    parser.add_argument(
        "--style", metavar="NAME|FILE", help="sheet, pencil, textbook, colour, slides, or a style file"
    )


def _parsers() -> tuple[argparse.ArgumentParser, dict[str, argparse.ArgumentParser]]:
    top = argparse.ArgumentParser(
        prog="construct",
        description="Draw the graphical constructions of Theory of Machines to scale.",
        allow_abbrev=False,
    )
    top.add_argument("--version", action="store_true", help="print the version")
    group = top.add_subparsers(dest="command", metavar="COMMAND")
    summaries = {
        "draw": "draw a problem's sheet, or a figure from it",
        "solve": "print the values only",
        "check": "judge a hand-drawn answer, a photo of one, or a whole class",
        "new": "print a commented problem file, or list the kinds and examples",
        "set": "make a problem set: question sheets, answer sheets and a key",
        "serve": "open the page in the browser, on 127.0.0.1",
    }
    commands = {
        name: group.add_parser(name, help=text, description=text, allow_abbrev=False)
        for name, text in summaries.items()
    }
    draw, solve, check, new, problem_set, serve = commands.values()
    for parser in (draw, solve, problem_set):
        parser.add_argument("problem", nargs="+", metavar="PROBLEM", help=PROBLEM)
    check.add_argument(
        "problem",
        nargs="+",
        metavar="PROBLEM ANSWERS",
        help="the problem, then a TOML file, a class's CSV or xlsx, or a photo",
    )
    draw.add_argument(
        "-o",
        "--output",
        action="append",
        default=[],
        metavar="OUT",
        help=".pdf .svg .png .gif .tex .dxf .md or .csv; or a folder",
    )
    check.add_argument(
        "-o",
        "--output",
        action="append",
        default=[],
        metavar="OUT",
        help="the marked sheet or photo; for a class, .csv or .xlsx",
    )
    problem_set.add_argument("-o", "--output", required=True, metavar="FOLDER", help="where the set goes")
    for parser in (draw, check, problem_set):
        _looks(parser)
    for parser in (draw, solve, check, problem_set):
        parser.add_argument(
            "--method",
            action="append",
            metavar="M",
            help="polygons, centres, klein, extremes, mobility, inversions, "
            "paths, motion, loop, design or layout",
        )
    for parser in (draw, check):
        parser.add_argument(
            "--scale",
            action="append",
            default=[],
            metavar="VIEW=SCALE",
            help='space=1:2, or "velocity=1 cm = 0.5 m/s"',
        )
    draw.add_argument("--view", metavar="NAME", help="one view or table alone, cropped")
    draw.add_argument(
        "--step", metavar="N", help="the construction after step N; all gives a slide for each step"
    )
    draw.add_argument("--width", metavar="MM", help="the width of a view")
    draw.add_argument("--lettering", metavar="MM", help="the height of capitals")
    draw.add_argument(
        "--only",
        metavar="WHAT",
        help="question (data and space diagram), overlay (for tracing paper) or text",
    )
    draw.add_argument(
        "--animate", action="store_true", help="the mechanism turning with its polygons, as .svg or .gif"
    )
    draw.add_argument("--transparent", action="store_true", help="no background")
    draw.add_argument("--live-text", action="store_true", help="editable text in SVG, in place of outlines")
    draw.add_argument("--dpi", type=float, help="for PNG (default 200) and GIF (80)")
    draw.add_argument(
        "--format", default="pdf", metavar="EXT", help="of the files written to a folder (default pdf)"
    )
    check.add_argument(
        "--tolerance", metavar="PERCENT", help="a plain percentage, in place of what a pencil can do"
    )
    check.add_argument(
        "--overlay", metavar="OUT", help="write the construction lines at the student's scales"
    )
    check.add_argument("--key", metavar="CSV", help="a problem set's key, for a class with a variant column")
    check.add_argument("--encoding", metavar="NAME", help="of a CSV that is not UTF-8 (default cp1252)")
    check.add_argument("--view", metavar="NAME", help="the view that a photo shows")
    check.add_argument(
        "--point",
        action="append",
        default=[],
        metavar="NAME=X,Y",
        help="a point's pixel in the photo; give two",
    )
    check.add_argument(
        "--corners", metavar="X,Y,...", help="the pixels of the page's four corners, if they are not found"
    )
    for parser in (draw, solve, check):
        parser.add_argument("--json", action="store_true", help="print the results as JSON")
    new.add_argument("kind", nargs="?", metavar="KIND", help="a kind, or an example")
    problem_set.add_argument("-n", "--count", type=int, default=10, help="how many variants (default 10)")
    problem_set.add_argument(
        "--seed", type=int, default=1, help="the same seed gives the same set (default 1)"
    )
    serve.add_argument("--port", type=int, default=8765, help="default 8765; 0 takes any free one")
    serve.add_argument("--no-browser", action="store_true", help="only print the address")
    return top, commands


def _run(words: list[str]) -> int:
    top, commands = _parsers()
    if words and words[0] in commands:
        return int(
            import_module(f"construct.cli.{words[0]}").run(
                commands[words[0]].parse_intermixed_args(words[1:])
            )
        )
    if top.parse_args(words).version:
        from importlib.metadata import version

        print(f"construct {version('construct-kinematics')}")
        return 0
    top.print_help(sys.stderr)
    return 2


def main(arguments: Sequence[str] | None = None) -> int:
    # The matrices here are tiny, and a pool of threads only slows the start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Collecting garbage seldom, and not at all on the way out, saves a tenth of the run.
    gc.set_threshold(200_000, 20, 20)
    atexit.register(gc.freeze)
    try:
        return _run(list(sys.argv[1:] if arguments is None else arguments))
    except InputError as error:
        complain(str(error))
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has all that it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
