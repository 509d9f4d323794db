import os
import shutil
import time
from contextlib import ExitStack

import httpx
import pytest
from playwright.sync_api import expect

import loftsman
from benchmarks.browser import LAPTOP, NO_BROWSER, browser_path, headless, served

PATIENCE = 120  # seconds; a busy machine must not fail a test


@pytest.fixture(scope="session")
def stored_runs(tmp_path_factory):
    """Runs as the command line makes them. The front of `line` is known: 11 designs with a + b = 10."""
    folder = tmp_path_factory.mktemp("runs")
    loftsman.run("bulk-carrier", out=folder / "ship", evaluations=1000, explain=False)
    study = loftsman.Study(
        "line",
        title="<img src=x onerror=alert(1)>",
        model=lambda x, kind: {"a": x, "b": 10 - x + (kind != "<b>plain</b>")},
        variables=[loftsman.Integer("x", 0, 10), loftsman.Choice("kind", ["<b>plain</b>", "=1+1"])],
        minimize=["a", "b"],
    )
    loftsman.run(study, out=folder / "line", evaluations=200, explain=False)
    return folder


class Bench:
    """A running workbench, and requests to it as its page makes them."""

    def __init__(self, folder):
        self.folder, self._stack = folder, ExitStack()
        self.restart()

    def restart(self):
        self.close()
        self.address = self._stack.enter_context(served(self.folder))
        client = httpx.Client(
            base_url=f"{self.address}_", headers={"X-Loftsman": "1"}, timeout=PATIENCE, trust_env=False
        )
        self.client = self._stack.enter_context(client)

    def close(self):
        self._stack.close()

    def request(self, path, body=None):
        return self.client.get(path) if body is None else self.client.post(path, json=body)

    def ask(self, path, body=None):
        response = self.request(path, body)
        assert response.status_code == 200, response.text
        return response.json()

    def refusal(self, path, body=None, status=400):
        response = self.request(path, body)
        assert response.status_code == status, response.text
        return response.json()["error"]

    def upload(self, name, content, kind="table"):
        return self.client.post("/uploads", params={"kind": kind, "name": name}, content=content)

    def ended(self, name):
        deadline = time.monotonic() + PATIENCE
        while (entry := self.ask(f"/runs/{name}"))["state"] == "running":
            assert time.monotonic() < deadline
            time.sleep(0.05)
        return entry


@pytest.fixture
def bench(tmp_path, stored_runs):
    folder = tmp_path / "верфь 1"
    shutil.copytree(stored_runs, folder / "runs")
    bench = Bench(folder)
    yield bench
    bench.close()


# Not for the whole session, since Playwright keeps an event loop running that other tests would meet.
@pytest.fixture(scope="module")
def browser():
    if not (path := browser_path()):
        (pytest.fail if os.environ.get("LOFTSMAN_REQUIRE_BROWSER") else pytest.skip)(NO_BROWSER)
    expect.set_options(timeout=1000 * PATIENCE)
    with headless(path) as browser:
        yield browser


@pytest.fixture
def tab(browser, bench):
    """Opens a tab. A script's error, a dialog, a broken policy or a request to elsewhere fails the test."""
    context, faults = browser.new_context(viewport=LAPTOP), []
    context.set_default_timeout(1000 * PATIENCE)
    own = ("http://127.0.0.1:", "blob:", "data:", "file:")
    context.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))

    def open_at(place=""):
        page = context.new_page()
        page.on("pageerror", faults.append)
        page.on("dialog", faults.append)
        page.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
        page.goto(place if place.startswith("file:") else f"{bench.address}#/{place}")
        return page

    yield open_at
    context.close()
    assert not faults
