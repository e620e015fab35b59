import importlib.metadata
import math
import os
import re
import shutil
import subprocess
import sys
import threading
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import ezdxf.bbox
import numpy as np
import pypdfium2
import pytest
from PIL import Image, ImageDraw

import construct
from construct.export import pdf, render
from tests.inspection import EXAMPLES, FOUR_BAR, ROOT

AWKWARD = r"50% of $x_1$ & <b>*</b> \input{x} #1 ~ ]]> café Жук"
DPI = 600


@pytest.fixture(params=["cairo", "wheels"])
def _each_renderer(request, monkeypatch):
    if request.param == "cairo" and not render._cairo():
        assert not os.environ.get("CI")
        pytest.skip("this machine has no libcairo")
    monkeypatch.setenv("CONSTRUCT_RENDERER", request.param)


def pin_centre(grey, near):
    """The middle of a pin's white hole, in mm, starting from a rough place."""
    x, y, reach = (round(value * DPI / 25.4) for value in (near[0] + 0.2, near[1] - 0.2, 2))
    hole = Image.fromarray(
        ((grey[y - reach : y + reach, x - reach : x + reach] > 128) * 255).astype(np.uint8)
    ).copy()
    ImageDraw.floodfill(hole, (reach, reach), 100)
    rows, columns = np.nonzero(np.asarray(hole) == 100)
    return (columns.mean() + x - reach + 0.5) * 25.4 / DPI, (rows.mean() + y - reach + 0.5) * 25.4 / DPI


@pytest.mark.usefixtures("_each_renderer")
@pytest.mark.parametrize("extension", ["pdf", "png"])
def test_a_ruler_reads_true(tmp_path, extension):
    sheet = construct.problem("four-bar", **FOUR_BAR).draw(
        methods="polygons", paper="A4", scales={"space": "1:1"}
    )
    path, view = sheet.save(tmp_path / f"sheet.{extension}", dpi=DPI)[0], sheet.to_dict()["views"][0]
    picture = (
        pypdfium2.PdfDocument(path)[0].render(DPI / 72).to_pil() if extension == "pdf" else Image.open(path)
    )
    assert extension == "pdf" or picture.info["dpi"] == pytest.approx((DPI, DPI), abs=0.1)
    grey = np.asarray(picture.convert("L"))
    assert np.array(grey.shape) * 25.4 / DPI == pytest.approx([210, 297], abs=0.1)
    at = {name: pin_centre(grey, point) for name, point in view["points"].items()}
    assert [math.dist(at[a], at[b]) for a, b in ("AB", "BC", "CD", "DA")] == pytest.approx(
        [30, 120, 60, 120], abs=0.1
    )
    bar = np.flatnonzero(
        grey[round(184.8 * DPI / 25.4), round(12 * DPI / 25.4) : round(118 * DPI / 25.4)] < 128
    )
    assert np.ptp(bar) * 25.4 / DPI - 0.18 == pytest.approx(100, abs=0.1)


def test_pdf_text_can_be_searched(tmp_path):
    path = construct.problem("four-bar", **FOUR_BAR, title=AWKWARD).draw().save(tmp_path / "sheet.pdf")[0]
    document = pypdfium2.PdfDocument(path)
    text = document[0].get_textpage().get_text_bounded()
    assert len(document) == 3
    assert all(
        words in text for words in ("Velocity polygon", "0.243 m/s", "anticlockwise", "café", r"\input{x}")
    )


@pytest.mark.usefixtures("_each_renderer")
def test_a_transparent_background(example, tmp_path):
    for transparent in (True, False):
        path = (
            example("four-bar")
            .draw(view="space", transparent=transparent)
            .save(tmp_path / "view.png", dpi=50)[0]
        )
        assert Image.open(path).convert("RGBA").getpixel((1, 40))[3] == 255 * (not transparent)


def test_svg_keeps_users_text_as_text_and_its_names_apart(example, tmp_path):
    names = []
    for live, path in ((False, "a.svg"), (False, "b.svg"), (True, "c.svg")):
        root = ElementTree.parse(
            example("screw", title=AWKWARD, name=path).draw().save(tmp_path / path, live_text=live)[0]
        ).getroot()
        assert (root.get("width"), root.get("role")) == ("420mm", "img")
        assert root.find("{*}title").text.startswith(AWKWARD)
        assert "Torque to raise" in root.find("{*}desc").text
        assert not root.findall(".//{*}style") + root.findall(".//{*}b")
        assert (AWKWARD in [text.text for text in root.findall(".//{*}text")]) == live
        names.append({glyph.get("id") for glyph in root.find("{*}defs")})
    assert names[0]
    assert not names[0] & names[1]


def test_dxf_has_layers_arcs_and_an_outline_to_cut(example, tmp_path):
    document = ezdxf.readfile(example("cam-roller").draw().save(tmp_path / "cam.dxf")[0])
    space = document.modelspace()
    assert (document.units, document.audit().has_errors) == (ezdxf.units.MM, False)
    assert {"RESULT", "CONSTRUCTION", "CENTRE", "TEXT"} <= {entity.dxf.layer for entity in space}
    assert space.query("ARC")
    (cut,) = space.query('*[layer=="CUT"]')
    radii = [math.hypot(x, y) for x, y in cut.vertices()]
    assert (cut.closed, min(radii), max(radii)) == (True, pytest.approx(40), pytest.approx(80))
    (pinion,) = ezdxf.readfile(
        example("gear-pair").draw(view="pinion").save(tmp_path / "pinion.dxf")[0]
    ).modelspace()
    assert max(math.hypot(x, y) for x, y in pinion.vertices()) == pytest.approx(55)


def pdflatex(path):
    if not shutil.which("pdflatex"):
        assert not os.environ.get("CI")
        pytest.skip("pdflatex is not installed")
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", path.name],
        cwd=path.parent,
        capture_output=True,
        text=True,
        errors="replace",
        stdin=subprocess.DEVNULL,
    )
    assert done.returncode == 0, done.stdout[-800:]
    return pypdfium2.PdfDocument(path.with_suffix(".pdf"))


@pytest.mark.parametrize("name", ["four-bar-crossed", "gear-train", "screw"])
def test_latex_compiles_alone(example, tmp_path, name):
    problem = example(name, title=AWKWARD)
    for path in problem.draw().save(tmp_path / "sheet.tex"):
        (page,) = pdflatex(path)
        assert page.get_width() * 25.4 / 72 == pytest.approx(420, abs=0.1)
    assert (
        "Procedure"
        in pdflatex(problem.draw(only="text").save(tmp_path / "text.tex")[0])[0]
        .get_textpage()
        .get_text_bounded()
    )


def test_tikz_goes_into_a_document_and_names_its_points(example, tmp_path):
    figure = (
        example("four-bar").draw(view="acceleration", width=100).save(tmp_path / "figure.tex")[0].read_text()
    )
    example("four-bar").draw(only="text").save(tmp_path / "working.tex")
    assert r"\coordinate (acceleration-cp)" in figure
    assert "$a^{t}_{CB}$" in figure
    body = r"\input{figure}\tikz[overlay]\node at (acceleration-cp) {};\input{working}The end."
    (tmp_path / "notes.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{tikz}}\begin{{document}}{body}\end{{document}}"
    )
    assert "The end" in list(pdflatex(tmp_path / "notes.tex"))[-1].get_textpage().get_text_bounded()


def test_markdown(example, tmp_path):
    text = example("four-bar", title=AWKWARD).draw().save(tmp_path / "notes.md")[0].read_text("utf-8")
    assert r"\$x\_1\$ \& \<b\>\*" in text.splitlines()[0]
    assert re.search(r"^7\. Through \$b\$ draw a line square to \$BC\$\.$", text, re.MULTILINE)
    assert re.search(
        r"^\| measured \| \$v_\{C\}\$ \| .* × scale .* \| =.\*\*0.274.m/s\*\*", text, re.MULTILINE
    )


@pytest.mark.usefixtures("_each_renderer")
def test_the_same_input_gives_the_same_bytes(tmp_path):
    made = []
    for seed in ("1", "2"):
        folder = tmp_path / seed
        outputs = [
            word
            for extension in ("pdf", "svg", "png", "tex", "dxf", "md", "csv")
            for word in ("-o", folder / f"a.{extension}")
        ]
        for words in (
            [*outputs, "--dpi", "40"],
            ["--animate", "--view", "space", "--dpi", "20", "-o", folder / "b.gif", "-o", folder / "b.svg"],
        ):
            command = [
                sys.executable,
                "-m",
                "construct",
                "draw",
                EXAMPLES / "oscillating-cylinder.toml",
                *words,
            ]
            subprocess.run(
                command, check=True, capture_output=True, env=os.environ | {"PYTHONHASHSEED": seed}
            )
        made.append({path.name: path.read_bytes() for path in folder.iterdir()})
    assert [name for name in made[0] if made[0][name] != made[1][name]] == []


def test_the_example_notebook_runs_and_shows_its_figures(tmp_path):
    import nbformat
    from nbclient import NotebookClient

    notebook = nbformat.read(ROOT / "examples/notebook.ipynb", 4)
    NotebookClient(notebook, kernel_name="python3", resources={"metadata": {"path": tmp_path}}).execute()
    shown = [
        set(output["data"])
        for cell in notebook.cells
        for output in cell.get("outputs", [])
        if "data" in output
    ]
    assert sum("image/svg+xml" in kinds for kinds in shown) >= 3
    assert sum("text/html" in kinds for kinds in shown) >= 2


@pytest.mark.usefixtures("_each_renderer")
@pytest.mark.parametrize("name", ["shaper", "gear-pair"])
def test_the_pdf_and_each_renderers_picture_are_the_same_page(example, tmp_path, name):
    # These come from several of the fonts of 256 letters that a PDF is given.
    letters = "".join(map(chr, [*range(0xC0, 0x120), *range(0x410, 0x450)]))
    words = [letters[start : start + 16] for start in range(0, len(letters), 16)]
    sheet = example(name, find=" ".join(words)).draw(style="colour", paper="A4")
    page = pypdfium2.PdfDocument(sheet.save(tmp_path / "sheet.pdf")[0])[0]
    assert set(words) <= set(page.get_textpage().get_text_bounded().split())
    picture = Image.open(sheet.save(tmp_path / "sheet.png", dpi=254)[0]).convert("RGB")
    printed = page.render(254 / 72).to_pil().convert("RGB").crop((0, 0, *picture.size))
    gaps = np.abs(np.asarray(picture.reduce(6), int) - np.asarray(printed.reduce(6), int)).max(2)
    assert np.count_nonzero(gaps > 90) < 12  # where two colours cross, either may be on top


def test_the_usual_letters_fit_one_font_of_a_pdf():
    assert 200 < len(pdf._common()) <= pdf.CODES


def test_every_package_that_is_imported_or_read_from_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    required = [*project["dependencies"], *project["optional-dependencies"]["photo"]]
    declared = {re.match(r"[\w-]+", line)[0].lower() for line in required}
    source = "".join(path.read_text("utf-8") for path in (ROOT / "construct").rglob("*.py"))
    used = re.findall(r'(?m)(?:^ *import |^ *from (?=[\w.]+ import)|_packaged\(")(\w+)', source)
    owners = importlib.metadata.packages_distributions()
    for package in set(used) - sys.stdlib_module_names - {"construct"}:
        assert {name.lower().replace("_", "-") for name in owners[package]} & declared, package


def test_threads_that_save_into_one_folder_keep_their_own_contents(example, tmp_path, monkeypatch):
    sheets = [example("screw", title=f"Sheet {n}").draw() for n in range(4)]
    all_written, write = threading.Barrier(4, timeout=60), Path.write_bytes

    def write_and_wait(path, data):
        write(path, data)
        all_written.wait()

    monkeypatch.setattr(Path, "write_bytes", write_and_wait)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda n: sheets[n].save(tmp_path / f"{n}.pdf"), range(4)))
    assert len(list(tmp_path.iterdir())) == 4
    for n in range(4):
        assert (
            f"Sheet {n}" in pypdfium2.PdfDocument(tmp_path / f"{n}.pdf")[0].get_textpage().get_text_bounded()
        )


@pytest.mark.parametrize("view", [None, "profile", "cam"])
def test_dxf_states_its_extents_and_shows_its_pen_weights(example, tmp_path, view):
    document = ezdxf.readfile(example("cam-roller").draw(view=view).save(tmp_path / "cam.dxf")[0])
    ink = ezdxf.bbox.extents(document.modelspace().query("LINE ARC CIRCLE LWPOLYLINE"))
    stated = ezdxf.math.BoundingBox([document.header["$EXTMIN"], document.header["$EXTMAX"]])
    assert stated.size.magnitude < 1.15 * ink.size.magnitude
    stated.grow(0.01)
    assert stated.contains(ink)
    assert document.header["$LWDISPLAY"] == 1
