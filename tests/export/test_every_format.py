"""Every example, in every format: a file that opens, or a refusal that says what to ask for instead."""

import csv
from xml.etree import ElementTree

import ezdxf
import pypdfium2
import pytest
from PIL import Image

import construct
from tests.inspection import ONE_OF_EACH_KIND, SAMPLED, refusal

OPENS = {
    "pdf": lambda path: len(pypdfium2.PdfDocument(path)),
    "svg": lambda path: ElementTree.parse(path).findall(".//{*}path"),
    "tex": lambda path: "tikzpicture" in path.read_text("utf-8"),
    "md": lambda path: "\n1. " in path.read_text("utf-8"),
}


@pytest.mark.parametrize("path", ONE_OF_EACH_KIND, ids=lambda path: path.stem)
def test_each_kind_in_the_formats_that_are_slow_to_write(path, tmp_path):
    problem = construct.load(path)
    sheet = problem.draw()
    assert len(ezdxf.readfile(sheet.save(tmp_path / "sheet.dxf")[-1]).modelspace())
    assert Image.open(sheet.save(tmp_path / "sheet.png", dpi=30)[-1]).convert("L").getextrema()[0] < 200
    first = sheet.to_dict()["views"][0]["name"]
    assert Image.open(problem.draw(step="all", view=first).save(tmp_path / "steps.gif", dpi=12)[0]).n_frames


@pytest.mark.parametrize("path", SAMPLED, ids=lambda path: path.stem)
def test_an_example_in_the_other_formats(path, tmp_path):
    problem = construct.load(path)
    sheet = problem.draw()
    for extension, opens in OPENS.items():
        assert opens(sheet.save(tmp_path / f"sheet.{extension}")[-1]), extension
    text = problem.draw(only="text").save(tmp_path / "text.tex")[0].read_text("utf-8")
    assert r"\item[1.]" in text
    try:
        (written,) = sheet.save(tmp_path / "sheet.csv")
    except construct.InputError:
        assert "use --json" in refusal(sheet.save, tmp_path / "sheet.csv")
    else:
        header, *rows = csv.reader(written.read_text("utf-8").splitlines())
        assert {len([float(cell) for cell in row]) for row in rows} == {len(header)}
