"""A real headless Chromium, for tests and for the benchmark."""

import os
import shutil
from contextlib import contextmanager
from urllib.parse import quote

QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
QUIET += ["--disable-component-update", "--disable-sync"]


def find_chromium():
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome", "chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)
        yield browser
        browser.close()


def settled(tab):
    tab.wait_for_selector('body[aria-busy="false"]', state="attached")
    return tab


def open_problem(tab, address, text):
    tab.goto(f"{address}#problem={quote(text)}")
    tab.wait_for_selector("#picture svg", state="attached")
    return settled(tab)
