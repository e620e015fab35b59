"""The commands, files and programs in the docs are run as a reader would run them."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from tests.export.test_formats import pdflatex
from tests.inspection import EXAMPLES, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_page_works(page, cli, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    text = page.read_text("utf-8")
    for target in re.findall(r"\]\(([^)#]+)", re.sub(r"(?s)```.*?```", "", text)):
        assert (page.parent / target).exists(), target
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        if named := re.match(r"[#%] (\S+\.\w+)\n", block):
            Path(named[1]).write_text(block[named.end() :], "utf-8")
        if language == "toml" and "kind =" in block:
            assert cli("draw", named[1], "-o", "trial.svg")[0] == 0
        elif language == "python":
            exec(block, {})
        elif language == "latex":
            assert len(pdflatex(tmp_path / named[1]))
        for line in block.splitlines() if language == "sh" else ():
            command, _, target = line.partition(" > ")
            status, output, errors = cli(*shlex.split(command)[1:])
            assert status == 0, (line, errors)
            if target:
                Path(target).write_text(output, "utf-8")


def test_the_gallery_has_every_example():
    assert {path.stem for path in (ROOT / "docs/gallery").iterdir()} == {
        path.stem for path in EXAMPLES.glob("*.toml")
    }
