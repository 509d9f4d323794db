"""The installed workbench, asked on loopback for all that a browser would load."""

import http.client
import json
import re
import time
from contextlib import closing
from functools import partial
from urllib.parse import urljoin

from installation import MOST_SECONDS, Installation, require

_LINKS = re.compile(r"""(?:src|href)="([^"#:]+)\"""")
_PAUSE = 0.5


def workbench(loftsman: Installation) -> None:
    with loftsman.running("serve . --port 0 --no-open") as first_line:
        require(found := re.search(r"http://127\.0\.0\.1:(\d+)/", first_line), f"serve says: {first_line}")
        ask = partial(_ask, int(found[1]))
        static = loftsman.package / "app" / "workbench" / "static"
        require(links := _LINKS.findall(ask("/").decode()), "the page loads nothing")
        for link in links:
            require(ask(urljoin("/", link)), f"{link} is empty")
        for file in filter(lambda path: path.is_file(), static.rglob("*")):
            name = file.relative_to(static).as_posix()
            require(ask(f"/_/static/{name}") == file.read_bytes(), f"{name} is not served as it is")
        for file in (loftsman.package / "app" / "report" / "plots").glob("*.js"):
            require(ask(f"/_/static/plots/{file.name}") == file.read_bytes(), f"{file.name} is not served")
        require(ask("/_/static/plotly.js"), "plotly.js is empty")
        for study in (name for kind in json.loads(ask("/_/studies")).values() for name in kind):
            require(json.loads(ask(f"/_/studies/{study}")), f"{study} has no form")

        name = json.loads(ask("/_/runs", {"study": "standby"}))["name"]
        for _ in range(int(MOST_SECONDS / _PAUSE)):
            if (run := json.loads(ask(f"/_/runs/{name}")))["state"] != "running":
                break
            time.sleep(_PAUSE)
        require(run["state"] == "done", f"a run that was started in the page is {run}")
        require(json.loads(ask(f"/_/runs/{name}/front")), "the run has no front")


def _ask(port: int, path: str, posted: object = None) -> bytes:
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=MOST_SECONDS)) as connection:
        if posted is None:
            connection.request("GET", path)
        else:
            headers = {"Content-Type": "application/json", "X-Loftsman": "1"}
            connection.request("POST", path, json.dumps(posted), headers)
        answer = connection.getresponse()
        body = answer.read()
    require(answer.status == 200, f"{path} is answered with {answer.status}: {body[:300]!r}")
    return body
