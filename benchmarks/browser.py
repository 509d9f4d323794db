"""A workbench on a free port, and a headless browser for it."""

import os
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from loftsman.app.workbench.serving import opened

NO_BROWSER = "No browser was found. Install chromium, or name Chrome's path in LOFTSMAN_BROWSER."
LAPTOP = {"width": 1366, "height": 800}
_NAMES = ("chromium", "chromium-browser", "google-chrome", "microsoft-edge")
_FLAGS = (
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
)


def browser_path() -> str | None:
    return os.environ.get("LOFTSMAN_BROWSER") or next(filter(None, map(shutil.which, _NAMES)), None)


@contextmanager
def headless(path: str) -> Iterator[Browser]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=_FLAGS)
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def served(folder: Path) -> Iterator[str]:
    """Yields the address."""
    with opened(folder, 0) as (server, listener, address):
        thread = threading.Thread(target=server.run, args=[[listener]])
        thread.start()
        try:
            yield address
        finally:
            server.should_exit = True
            thread.join()
