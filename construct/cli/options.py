"""The commands and their options. Only the parser of the command that is run is built."""

from argparse import ArgumentParser
from collections.abc import Callable

from construct.problems.settings import METHODS

PROBLEM = "a TOML file, - for standard input, or a kind; key=value words after it add to it"


def _many(parser: ArgumentParser, *flags: str, metavar: str, help: str) -> None:
    parser.add_argument(*flags, action="append", default=[], metavar=metavar, help=help)


def _flag(parser: ArgumentParser, flag: str, help: str) -> None:
    parser.add_argument(flag, action="store_true", help=help)


def _problem(parser: ArgumentParser, metavar: str = "PROBLEM", help: str = PROBLEM) -> None:
    parser.add_argument("problem", nargs="+", metavar=metavar, help=help)
    parser.add_argument(
        "--method",
        action="append",
        metavar="M",
        help=", ".join(METHODS),
    )


def _looks(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--paper", help='A4 to A1, Letter or Tabloid; "A4 portrait" stands it up (default A3)'
    )
    parser.add_argument(
        "--style", metavar="NAME|FILE", help="sheet, pencil, textbook, colour, slides, or a style file"
    )


def _sheet(parser: ArgumentParser, outputs: str) -> None:
    _many(parser, "-o", "--output", metavar="OUT", help=outputs)
    _looks(parser)
    _many(parser, "--scale", metavar="VIEW=SCALE", help='space=1:2, or "velocity=1 cm = 0.5 m/s"')


def _json(parser: ArgumentParser) -> None:
    _flag(parser, "--json", "print the results as JSON")


def _draw(parser: ArgumentParser) -> None:
    _problem(parser)
    _sheet(parser, ".pdf .svg .png .gif .tex .dxf .pptx .md or .csv; or a folder")
    parser.add_argument("--view", metavar="NAME", help="one view or table alone, cropped")
    parser.add_argument(
        "--step", metavar="N", help="the construction after step N; all gives a slide for each step"
    )
    parser.add_argument("--width", metavar="MM", help="the width of a view")
    parser.add_argument("--lettering", metavar="MM", help="the height of capitals")
    parser.add_argument(
        "--only",
        metavar="WHAT",
        help="question (data and space diagram), worksheet (a page to draw on), "
        "overlay (for tracing paper) or text",
    )
    _many(
        parser,
        "--hide",
        metavar="WHAT",
        help="values, construction, dimensions, labels, scale, or a mark's name",
    )
    _flag(parser, "--share", "several problems on the same A2 or A1 sheets")
    _flag(parser, "--animate", "a linkage with its polygons, a cam or gears, turning; as .svg or .gif")
    _flag(parser, "--transparent", "no background")
    _flag(parser, "--live-text", "editable text in SVG, in place of outlines")
    parser.add_argument("--dpi", type=float, help="for PNG (default 200) and GIF (80)")
    parser.add_argument(
        "--format", default="pdf", metavar="EXT", help="of the files written to a folder (default pdf)"
    )
    _json(parser)


def _solve(parser: ArgumentParser) -> None:
    _problem(parser)
    _json(parser)


def _check(parser: ArgumentParser) -> None:
    _problem(
        parser,
        "PROBLEM ANSWERS",
        "the problem, then a TOML file, a class's CSV or xlsx, a photo, or a folder of photos",
    )
    _sheet(parser, "the marked sheet or photo; for a class, .csv or .xlsx")
    parser.add_argument(
        "--tolerance", metavar="PERCENT", help="a plain percentage, in place of what a pencil can do"
    )
    parser.add_argument(
        "--overlay", metavar="OUT", help="write the construction lines at the student's scales"
    )
    parser.add_argument("--key", metavar="CSV", help="a problem set's key, for a class with a variant column")
    _many(
        parser,
        "--column",
        metavar="HEADING=MEANING",
        help="what a class's column is: a result, a key, or text",
    )
    _many(parser, "--weight", metavar="ANSWER=MARKS", help="for a class, an answer's marks (default 1)")
    parser.add_argument(
        "--follow-through",
        metavar="PERCENT",
        help="what an answer earns that follows from a wrong one (default 100%%)",
    )
    parser.add_argument("--encoding", metavar="NAME", help="of a CSV that is not UTF-8 (default cp1252)")
    parser.add_argument("--view", metavar="NAME", help="the view that a photo shows")
    _many(parser, "--point", metavar="NAME=X,Y", help="a point's pixel in the photo; give two")
    parser.add_argument(
        "--corners", metavar="X,Y,...", help="the pixels of the page's four corners, if they are not found"
    )
    _json(parser)


def _new(parser: ArgumentParser) -> None:
    parser.add_argument("kind", nargs="?", metavar="KIND", help="a kind, or an example")


def _set(parser: ArgumentParser) -> None:
    _problem(parser)
    parser.add_argument("-o", "--output", required=True, metavar="FOLDER", help="where the set goes")
    _looks(parser)
    parser.add_argument("-n", "--count", type=int, default=10, help="how many variants (default 10)")
    _flag(parser, "--worksheets", "also a page to draw on for each variant, to be checked from a photo")
    parser.add_argument("--seed", type=int, default=1, help="the same seed gives the same set (default 1)")


def _serve(parser: ArgumentParser) -> None:
    parser.add_argument("--port", type=int, default=8765, help="default 8765; 0 takes any free one")
    _flag(parser, "--no-browser", "only print the address")
    _flag(parser, "--share", "listen on the local network, and print a link with a key")
    parser.add_argument("--host", metavar="ADDRESS", help="with --share, which of this machine's addresses")
    parser.add_argument("--behind", metavar="URL", help="with --share, the site of an HTTPS proxy in front")


COMMANDS: dict[str, tuple[Callable[[ArgumentParser], None], str]] = {
    "draw": (_draw, "draw a problem's sheet, or a figure from it"),
    "solve": (_solve, "print the values only"),
    "check": (_check, "judge a hand-drawn answer, a photo of one, or a whole class"),
    "new": (_new, "print a commented problem file, or list the kinds and examples"),
    "schema": (
        lambda parser: None,
        "print a JSON Schema, with which an editor completes and checks problem files",
    ),
    "set": (_set, "make a problem set: question sheets, answer sheets and a key"),
    "serve": (_serve, "open the page in the browser, or share it with a class"),
}


def parser_for(command: str) -> ArgumentParser:
    add_options, summary = COMMANDS[command]
    parser = ArgumentParser(f"construct {command}", description=summary, allow_abbrev=False)
    add_options(parser)
    return parser


def top_parser() -> ArgumentParser:
    """For a line that names no command."""
    top = ArgumentParser(
        "construct",
        description="Draw the graphical constructions of Theory of Machines to scale.",
        allow_abbrev=False,
    )
    _flag(top, "--version", "print the version")
    group = top.add_subparsers(dest="command", metavar="COMMAND")
    for name, (_, summary) in COMMANDS.items():
        group.add_parser(name, help=summary)
    return top
