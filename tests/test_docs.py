"""The commands, files and programs in the docs are run as a reader would run them."""

import re
import runpy
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

from construct.checking.answers import slips
from construct.kinds import KINDS
from tests.export.test_formats import pdflatex
from tests.inspection import EXAMPLES, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


EACH_PAGE = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())


def prose(page):
    return re.sub(r"(?s)```.*?```", "", page.read_text("utf-8"))


@EACH_PAGE
def test_every_link_leads_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", prose(page)):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", prose(path))
            assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]


def test_each_kind_of_question_has_a_worked_file_with_its_picture():
    pattern = runpy.run_path(ROOT / "docs/make_pictures.py")["WORKED"]
    worked = [each for page in PAGES for each in pattern.findall(page.read_text("utf-8"))]
    assert {tomllib.loads(text)["kind"] for _, text in worked} == KINDS.keys() - {"teaching-figure"}
    assert sorted(name for name, _ in worked) == sorted(p.stem for p in (ROOT / "docs/pictures").iterdir())


def test_the_manual_leads_to_every_page_and_lists_every_slip():
    linked = set(re.findall(r"\]\(([\w-]+\.md)", prose(ROOT / "docs/README.md")))
    assert linked | {"README.md"} == {page.name for page in PAGES}
    assert [name for name in slips.WORDS if f"`{name}`" not in prose(ROOT / "docs/checking.md")] == []


@EACH_PAGE
def test_a_page_works(page, cli, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    text = page.read_text("utf-8")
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
