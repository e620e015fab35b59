"""run.py fetches only what each use needs, and the package asks it for the rest."""

import re
import runpy
import sys
import tomllib

import pytest

from construct import InputError
from construct.base import extras
from tests.inspection import ROOT

requirements = runpy.run_path(ROOT / "run.py")["requirements"]


def test_drawing_leaves_the_heavy_libraries_for_later_and_none_is_forgotten():
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    assert sorted(line for part in ("drawing", "office", "page") for line in requirements(part)) == declared
    assert not re.search("opencv|ezdxf|pptx|starlette|pytest", " ".join(requirements("drawing")))


def test_an_extra_is_fetched_only_in_an_environment_that_run_py_made(tmp_path, monkeypatch):
    monkeypatch.setitem(extras.EXTRAS, "photo", ("checking a photo", ("fetched_later",), '".[photo]"'))
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(InputError, match="pip install"):
        extras.need("photo")
    module = tmp_path / "fetched_later.py"
    (tmp_path / "installer.py").write_text(
        f"import sys\nopen({str(module)!r}, 'w').write(repr(sys.argv[1:]))"
    )
    (tmp_path / "made-by").write_text(str(tmp_path / "installer.py"))
    extras.need("photo")
    assert module.read_text() == "['install', 'photo']"
