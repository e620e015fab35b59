"""All that a program can see of construct, through its public ways in alone.

surface.json is what this file prints when it is run with the release of commit cfa5f31 on the path. The
other files beside it are that release's examples and styles, and answers that it accepted.
"""

import base64
import contextlib
import inspect
import io
import json
import re
import subprocess
import sys
import tempfile
import urllib.error
import urllib.request
from pathlib import Path

import construct
from construct.cli.main import main

HERE = Path(__file__).resolve().parent
PROBLEM = HERE / "problem.toml"
SLIPPED = {"v_B": "3 m/s", "v_C": "2.32 m/s", "a_B": "300 m/s2"}  # with rpm taken for rad/s
DOWNLOADS = ["pdf", "svg", "dxf", "tex", "md", "csv", "latex", "question", "overlay"]


def printed(*words):
    output = io.TextIOWrapper(io.BytesIO(), "utf-8")
    with (
        contextlib.redirect_stdout(output),
        contextlib.redirect_stderr(io.StringIO()),
        contextlib.suppress(SystemExit),
    ):
        assert main(list(map(str, words))) in (0, 1), words
    output.seek(0)
    return output.read()


def keys_in(value, path=""):
    """The path to every key. The entries of a list share theirs."""
    if isinstance(value, dict):
        return {
            each
            for key, inner in value.items()
            for each in (f"{path}/{key}", *keys_in(inner, f"{path}/{key}"))
        }
    return {each for inner in value for each in keys_in(inner, path)} if isinstance(value, list) else set()


def flags():
    commands = ("draw", "solve", "check", "new", "set", "serve")
    return {
        f"{name} {flag}"
        for name in commands
        for flag in re.findall(r"(?<![\w-])--?[a-z][\w-]*", printed(name, "--help"))
    }


def python_names():
    def arguments(name, function):
        parameters = list(inspect.signature(function).parameters.values())
        places = {f"{name}({n}: {p.name})" for n, p in enumerate(parameters) if p.kind != p.KEYWORD_ONLY}
        return {name, *places, *(f"{name}({p.name}=)" for p in parameters)}

    problem, found = construct.load(PROBLEM), set(construct.__all__)
    found |= arguments("load", construct.load) | arguments("problem", construct.problem)
    results = problem.solve()
    for each in (
        problem,
        results,
        results["v_C"],
        problem.draw(),
        problem.check({"v_C": "1 m/s"}),
        construct.InputError(""),
    ):
        owner = "answer" if type(each) is type(results["v_C"]) else type(each).__name__
        for name in (name for name in dir(each) if not name.startswith("_")):
            member = getattr(each, name)
            found |= arguments(f"{owner}.{name}", member) if inspect.ismethod(member) else {f"{owner}.{name}"}
    return found


def json_keys(folder):
    runs = {
        "solve": ["solve", PROBLEM],
        "draw": ["draw", PROBLEM, "-o", folder / "a.svg"],
        "check": ["check", PROBLEM, HERE / "answers.toml"],
        "class": ["check", PROBLEM, HERE / "class.csv"],
    }
    return {
        key for name, words in runs.items() for key in keys_in(json.loads(printed(*words, "--json")), name)
    }


def routes():
    text = PROBLEM.read_text("utf-8")
    asked = {
        "": None,
        "static/main.js": None,
        "api/catalogue": None,
        "api/thumbnail/kind/cam": None,
        "api/draw": {"text": text, "edits": {"angle": "50"}},
        "api/open": {"file": base64.b64encode(text.encode()).decode()},
        "api/check": {"text": text, "answers": SLIPPED},
        "api/photo-corners": {},
        "api/photo-check": {},
    } | {f"api/download#{name}": {"text": text, "format": name} for name in DOWNLOADS}
    command, found = [sys.executable, "-m", "construct", "serve", "--port", "0", "--no-browser"], set()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        address, opener = (
            server.stdout.readline().split()[3],
            urllib.request.build_opener(urllib.request.ProxyHandler({})),
        )
        try:
            for path, body in asked.items():
                sent = None if body is None else json.dumps(body).encode()
                try:
                    reply = opener.open(
                        urllib.request.Request(address + path, sent, {"Content-Type": "application/json"})
                    )
                except urllib.error.HTTPError as refusal:
                    reply = refusal
                with reply:
                    found.add(f"{path} {reply.status} {reply.headers.get_content_type()}")
                    if reply.headers.get_content_type() == "application/json":
                        found |= keys_in(json.load(reply), path)
        finally:
            server.terminate()
    return found


def values_of(path):
    """An example's results: each one's unit, and its value to seven figures."""

    def rounded(value):
        return (
            list(map(rounded, value))
            if isinstance(value, list)
            else float(f"{value:.7g}")
            if isinstance(value, float)
            else value
        )

    results = json.loads(printed("solve", path, "--json"))["results"]
    return {name: [rounded(result["value"]), result["unit"]] for name, result in results.items()}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        names = {
            "flags": flags(),
            "python": python_names(),
            "json": json_keys(Path(scratch)),
            "routes": routes(),
        }
    lines = {name: sorted(found) for name, found in names.items()}
    lines |= {path.name: values_of(path) for path in sorted(HERE.glob("examples/*.toml"))}
    print(
        "{\n"
        + ",\n".join(f"{json.dumps(name)}: {json.dumps(value)}" for name, value in lines.items())
        + "\n}"
    )
