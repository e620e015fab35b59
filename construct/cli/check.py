"""`construct check`: one student's answers, a class's, or a photo of a drawing."""

import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from construct.api.report import Report, check, marked_sheet
from construct.api.results import columns
from construct.api.sheet import files_for
from construct.base.errors import InputError, quoted
from construct.base.extras import PHOTO_FILES, need
from construct.cli.checked_files import Outcome, as_text, marks_files, marks_paths, overlay
from construct.cli.console import print_json, say, warn
from construct.cli.sources import one_source, scale_options
from construct.export.files import write_all
from construct.statements.statement import Statement

CLASS_FILES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls")


def _student(statement: Statement, path: str, options: dict[str, Any], arguments: Namespace) -> Outcome:
    checked = check(statement, path, options)
    files = overlay(statement, arguments, checked.marking.scales, checked.settings["method"])
    if arguments.output:
        contents = marked_sheet(checked, {"paper": arguments.paper, "style": arguments.style})
        files |= {
            name: data
            for output in arguments.output
            for name, data in files_for(contents, Path(output)).items()
        }
    report = Report(checked)
    return report.ok, report.to_dict(), repr(report), files


def _pairs(words: list[str], flag: str, example: str) -> dict[str, str]:
    for word in (word for word in words if "=" not in word):
        raise InputError(f"{flag} {quoted(word)} has no equals sign; write it as {example}")
    return {name.strip(): value.strip() for name, _, value in (word.rpartition("=") for word in words)}


def _class(statement: Statement, path: str, options: dict[str, Any], arguments: Namespace) -> Outcome:
    from construct.api.class_marks import ClassOptions, mark_class

    outputs = marks_paths(arguments, path)
    said = ClassOptions(
        key=arguments.key,
        encoding=arguments.encoding,
        columns=_pairs(arguments.column, "--column", '"theta=angle"'),
        weights=_pairs(arguments.weight, "--weight", "v_C=2"),
        follow_through=arguments.follow_through,
    )
    marks = mark_class(statement, path, options, said)
    understood = [(f"{n}.", quoted(c.heading), c.understood()) for n, c in enumerate(marks.columns, 1)]
    say(f"The columns are taken so; --column corrects one.\n{columns(understood)}\n", sys.stderr)
    warn(marks.warnings)
    table, summary = marks.table(), marks.summary()
    files = marks_files(outputs, {"Marks": table, "Commonest errors": summary})
    files |= overlay(statement, arguments, options["scales"], options["method"])
    shown = ([] if outputs else [table]) + ([summary] if summary[1:] else [])
    right = sum(entry["ok"] for entry in marks.entries)
    total = f"{right} of {len(marks.entries)} students have every answer right."
    return marks.ok, marks.to_dict(), "\n\n".join([*map(as_text, shown), total]), files


def _photos(statement: Statement, path: str, options: dict[str, Any], arguments: Namespace) -> Outcome:
    need("photo")
    from construct.cli.check_photos import check_photos

    return check_photos(statement, path, options, arguments)


def run(arguments: Namespace) -> int:
    *problem, path = arguments.problem
    if not problem:
        raise InputError(
            "check needs the problem and then the answers: construct check problem.toml answers.toml"
        )
    statement, suffix = one_source(problem).read(), Path(path).suffix.lower()
    options = {
        "tolerance": arguments.tolerance,
        "scales": scale_options(arguments.scale),
        "method": arguments.method,
    }
    pictured = suffix in PHOTO_FILES or Path(path).is_dir()
    judge = _photos if pictured else _class if suffix in CLASS_FILES else _student
    if judge is not _class and (arguments.column or arguments.weight or arguments.follow_through):
        raise InputError(
            "--column, --weight and --follow-through are for a class's CSV or xlsx; leave them out"
        )
    ok, summary, text, files = judge(statement, path, options, arguments)
    write_all(files)
    print_json(summary) if arguments.json else say(text)
    for name in files:
        say(f"wrote {name}", sys.stderr if arguments.json else None)
    return 0 if ok else 1
