"""Libraries that drawing does not need. Where `run.py` made the environment, they come when first used."""

import importlib
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Literal

from construct.base.errors import InputError

PHOTO_FILES = (".jpg", ".jpeg", ".png", ".heic", ".heif", ".webp", ".pdf")
Extra = Literal["office", "page", "photo"]
# What each is for, its modules, and what installs it by hand.
EXTRAS = {
    "office": ("a DXF, a slide deck or a workbook", ("ezdxf", "pptx", "openpyxl"), "."),
    "page": ("the page in the browser", ("starlette", "uvicorn", "ifaddr", "segno"), "."),
    "photo": ("checking a photo", ("cv2", "pypdfium2", "pillow_heif"), '".[photo]"'),
}


def bring(extra: Extra) -> bool:
    """Whether its libraries are here, after fetching them if that is allowed."""
    modules, installer = EXTRAS[extra][1], Path(sys.prefix, "made-by")
    if not all(map(find_spec, modules)) and installer.is_file():
        import subprocess

        script = installer.read_text("utf-8")
        subprocess.call([sys.executable, script, "install", extra], stdin=subprocess.DEVNULL)
        importlib.invalidate_caches()
    return all(map(find_spec, modules))


def need(extra: Extra) -> None:
    purpose, _, source = EXTRAS[extra]
    if not bring(extra):
        raise InputError(f"{purpose} needs more libraries; in the project's folder, run pip install {source}")
