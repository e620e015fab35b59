"""Every photo here is simulated."""

import csv
import io
import json
import random
import zlib

import cv2
import numpy as np
import pytest
from PIL import Image
from pillow_heif import register_heif_opener

from benchmarks import photos
from construct.problems.reading import as_toml
from construct.sheet import fiducials
from tests import camera, student
from tests.inspection import EXAMPLES, FOUR_BAR

TABLE = {"kind": "four-bar", **FOUR_BAR, "branch": "open"}
ENGINE = {"kind": "slider-crank", "crank": 150, "rod": 600, "angle": 135, "speed": "300 rpm cw"}
ENGINE["points"] = {"G": {"on": "CP", "along": "40%"}}


def shot(rng, page, **how):
    return camera.photograph(rng, page, longest=2016, **how)


@pytest.fixture
def check(cli, tmp_path):
    def run(table, picture, *more, name="photo.jpg"):
        (tmp_path / "problem.toml").write_text(as_toml(table))
        if picture:
            picture.save(tmp_path / name)
        status, output, errors = cli("check", "problem.toml", name, "--json", *more)
        return status, json.loads(output) if output else errors

    return run


@pytest.mark.parametrize("seed", range(2))  # the benchmark tries hundreds
def test_honest_worksheets_pass_and_four_millimetres_is_caught(seed):
    _, moved, checked = photos.trial(seed, longest=2016)
    wrong = [point.name for point in checked.points if point.mark == "wrong"]
    assert (checked.verdict, wrong) == (("wrong", [moved]) if moved else ("right", []))


def test_a_worksheet_needs_no_option_even_with_a_corner_out_of_the_frame(check, tmp_path):
    rng = random.Random(1)
    photo, pixel = shot(rng, photos.drawn(rng, TABLE)[0], turn=3.4, fill=1.0, desk=(235, 235, 230))
    assert not all(
        0 < (at := pixel(z)).real < photo.width and 0 < at.imag < photo.height for z in (0j, 297, 210j)
    )
    status, report = check(TABLE, photo, "-o", "marked.png")
    assert (status, report["ok"], max(point["miss"] for point in report["points"].values()) < 2) == (
        0,
        True,
        True,
    )
    assert Image.open(tmp_path / "marked.png").size == (297 * 6, 210 * 6)
    status, message = check(TABLE | {"angle": 61}, None)
    assert (status, "printed from other data" in message) == (2, True)


def test_a_blank_worksheet_is_not_judged(check):
    register_heif_opener()
    photo = shot(random.Random(2), photos.printed(TABLE)[0])[0]
    photo.save("photo.heic", enc_params={"preset": "ultrafast"})
    status, report = check(TABLE, None, name="photo.heic")
    assert (status, report["ok"], {point["mark"] for point in report["points"].values()}) == (
        1,
        None,
        {"not judged"},
    )


def test_a_drawing_of_a_slip_is_named(check):
    rng = random.Random(3)
    _, report = check(TABLE, shot(rng, photos.drawn(rng, TABLE, slips=["radial-left-out"])[0])[0])
    assert (report["ok"], report["points"]["c'"]["ok"], report["points"]["c"]["ok"]) == (False, False, True)
    assert report["slip"]["name"] == "radial-left-out"


def test_a_page_printed_small_does_not_fail_a_true_drawing(check):
    rng, (page, views) = random.Random(4), photos.printed(TABLE)
    pencil, points = camera.Pencil(rng, page), {}
    for view in (views["velocity"], views["acceleration"]):
        pole = complex(*next(iter(view["points"].values())))
        points |= {name: pole + (complex(*at) - pole) / 0.95 for name, at in view["points"].items()}
    camera.draw_polygons(pencil, "four-bar", points)
    _, report = check(TABLE, shot(rng, pencil.finished())[0])
    assert (report["ok"], "printed small" in report["notes"][0]) == (True, True)


def test_a_sets_worksheets_in_a_folder_and_in_one_pdf(cli, tmp_path):
    (tmp_path / "set.toml").write_text(as_toml(TABLE | {"vary": {"angle": [50, 70]}}))
    assert cli("set", "set.toml", "-n", 2, "-o", "set", "--worksheets")[0] == 0
    key, rng = (
        list(csv.DictReader((tmp_path / "set/key.csv").read_text("utf-8-sig").splitlines())),
        random.Random(5),
    )
    tables = [TABLE | {"angle": int(row["angle"]), "variant": int(row["variant"])} for row in key]
    pages = [photos.drawn(rng, table, moved=bool(n))[0].reduce(2) for n, table in enumerate(tables)]
    (tmp_path / "class").mkdir()
    pages[0].save(tmp_path / "class/scans.pdf", save_all=True, append_images=pages[1:], resolution=127)
    Image.new("L", (400, 300), 200).save(tmp_path / "class/thumb.png")
    cli("check", "set.toml", "class", "--key", "set/key.csv", "-o", "marks.csv", "-o", "marked.pdf")
    rows = list(csv.reader((tmp_path / "marks.csv").read_text("utf-8-sig").splitlines()))
    assert [row[2:4] for row in rows[1:]] == [["1", "right"], ["2", "wrong"], ["", "not judged"]]
    students = json.loads(cli("check", "set.toml", "class/scans.pdf", "--json")[1])["students"]
    assert ["--key key.csv" in each["error"] for each in students] == [True, True]


def test_every_marker_is_one_of_opencvs():
    dictionary = cv2.aruco.getPredefinedDictionary(cv2.aruco.DICT_ARUCO_ORIGINAL)
    for number in range(0, 1023, 7):
        bits = cv2.aruco.generateImageMarker(dictionary, number, 7)[1:-1, 1:-1] // 255
        assert ["".join(map(str, row)) for row in bits] == [
            fiducials.ROWS[number >> n & 3] for n in (8, 6, 4, 2, 0)
        ]


def test_any_five_neighbouring_markers_give_the_code():
    code = fiducials.Code(11, 7, 1000, 7499)
    numbers = [64 * place + code.digits()[place % 5] for place in range(16)]
    assert {fiducials.Code.read(numbers[start : start + 5]) for start in range(12)} == {code}
    assert fiducials.Code.read(numbers[:4]) is None


@pytest.mark.parametrize(
    ("name", "checksum"), [("four-bar", 3325790800), ("cam-roller", 444256581), ("shaper", 3335760375)]
)
def test_worksheets_already_printed_keep_their_layout(example, name, checksum):
    views = example(name).draw(only="worksheet").to_dict()["views"]
    places = np.round([at for view in views for at in view["points"].values()], 1)
    assert zlib.crc32(places.tobytes()) == checksum


def test_a_problem_with_nothing_to_construct_has_no_worksheet(cli):
    status, _, errors = cli("draw", EXAMPLES / "chain.toml", "--only", "worksheet")
    assert (status, "--only question" in errors) == (2, True)


def own_paper(rng, paper, *, shift=0j, left_out=""):
    """An engine's velocity polygon at 1 cm = 0.5 m/s, and its points in millimetres."""
    hand, pencil = (
        student.Student(rng, {"space": 4, "velocity": 0.05, "acceleration": 1}),
        camera.Pencil(rng, paper),
    )
    hand.values(ENGINE)
    points = {
        name: 50 + 160j + at.conjugate() / 0.05 for name, at in (hand.points["velocity"] | {"o": 0j}).items()
    }
    points["p"] += shift
    for first, second in ("oc", "cp", "op", "og"):
        if second != left_out:
            pencil.arrow(points[first], points[second])
    return pencil.finished(), points


def clicks(pixel, points):
    return [
        word
        for name in "oc"
        for word in (
            "--point",
            f"{name}={pixel(points[name]).real + 3:.0f},{pixel(points[name]).imag - 2:.0f}",
        )
    ]


WHITE = Image.new("RGB", (2100, 2970), "white")
PAPERS = {"plain": WHITE, "squared": camera.ruled((210, 297), 5, (150, 170, 210))}
PAPERS["graph"] = camera.ruled((210, 297), 2, (110, 190, 150))


@pytest.mark.parametrize("paper", PAPERS)
@pytest.mark.parametrize("shift", [0, 6])
def test_a_students_own_paper(check, paper, shift):
    rng = random.Random(6)
    page, points = own_paper(rng, PAPERS[paper], shift=shift)
    photo, pixel = shot(rng, page, turn=0.05, fill=0.75, desk=(95, 65, 40))
    _, report = check(ENGINE, photo, *clicks(pixel, points), "--scale", "velocity=1 cm = 0.5 m/s")
    assert (report["ok"], report["size_known"]) == (not shift, True)
    assert report["points"]["p"]["miss"] == pytest.approx(shift, abs=1.5)


def test_with_no_corners_in_sight_only_the_shape_is_judged(check):
    rng = random.Random(7)
    page, points = own_paper(rng, WHITE, left_out="g")
    photo, pixel = shot(rng, page, turn=0.05, fill=1.5)
    status, report = check(ENGINE, photo, *clicks(pixel, points), "--scale", "velocity=1 cm = 0.5 m/s")
    assert (status, report["size_known"], report["scale"], "only its shape" in report["notes"][0]) == (
        0,
        False,
        None,
        True,
    )
    assert (report["points"]["g"]["mark"], report["points"]["g"]["ok"]) == ("not judged", None)


def test_a_scan_is_all_page(check, tmp_path):
    page, points = own_paper(random.Random(8), WHITE)
    page.save(tmp_path / "scan.pdf", resolution=254)
    _, report = check(ENGINE, None, *clicks(lambda at: at * 200 / 25.4, points), name="scan.pdf")
    assert (report["ok"], report["scale"]) == (True, pytest.approx(0.05, rel=0.02))


def test_pictures_that_cannot_be_used(check, tmp_path):
    (tmp_path / "text.jpg").write_text("not a picture")
    huge = io.BytesIO()
    Image.new("1", (9000, 9000)).save(huge, "PNG")
    (tmp_path / "huge.png").write_bytes(huge.getvalue())
    WHITE.reduce(4).save(tmp_path / "plain.png")
    for name, words in (
        ("text.jpg", "not a picture"),
        ("huge.png", "million pixels"),
        ("plain.png", "--point"),
    ):
        status, errors = check(TABLE, None, name=name)
        assert (status, words in errors) == (2, True)
