"""What the workbench refuses. Every request goes to the test's own server."""

import http.client
import json
from urllib.parse import urlsplit

import pytest

from loftsman.app.workbench.serving import opened
from loftsman.app.workbench.workspace import MOST_UPLOAD_BYTES
from loftsman.errors import InputError


def test_it_listens_on_loopback_and_a_folder_has_one_workbench(tmp_path):
    with opened(tmp_path, 0) as (_, listener, _):
        host, port = listener.getsockname()
        assert host == "127.0.0.1"
        with pytest.raises(InputError, match="already"), opened(tmp_path, 0):
            pass
        with pytest.raises(InputError, match=f"Port {port} cannot be used"), opened(tmp_path / "other", port):
            pass


def test_other_sites_can_neither_read_nor_write(bench):
    foreign = [
        {"Host": "example.test"},
        {"Host": f"example.test:{urlsplit(bench.address).port}"},
        {"Origin": "http://example.test"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Mode": "no-cors"},
    ]
    for headers in foreign:
        assert bench.client.get("/runs", headers=headers).status_code == 403
        assert bench.client.post("/runs", headers=headers, json={"study": "spares"}).status_code == 403
    assert bench.client.get("/runs", headers={"Origin": bench.address.rstrip("/")}).status_code == 200
    del bench.client.headers["X-Loftsman"]
    assert "own page" in bench.refusal("/runs", {"study": "spares"}, 403)
    assert len(bench.ask("/runs")) == 2


def test_nothing_outside_its_folder_is_read_or_written(bench):
    outside = bench.folder.parent / "secret.csv"
    outside.write_text("item,price\nsecret,1\n")
    (bench.folder / "link.csv").symlink_to(outside)
    (bench.folder / "runs" / "ship" / "link.csv").symlink_to(outside)
    for name in ("../secret.csv", str(outside), "link.csv"):
        found = bench.ask("/review", {"study": "spares", "parameters": {"table": name}})
        assert "not inside" in found["errors"]["parameters.table"]
        assert not any(found["previews"].values())
        for key in ("portrait", "archive"):
            assert "not inside" in bench.refusal("/runs", {"study": "bulk-carrier", key: name})
    for path in ("files/link.csv", "files/..%2F..%2F..%2Fsecret.csv", "files/..%2Fline%2Ffront.csv"):
        assert bench.request(f"/runs/ship/{path}").status_code in (400, 404)
    assert bench.request("/runs/%2E%2E/files/link.csv").status_code == 404
    assert bench.request("/static/..%2Fguard.py").status_code == 404
    assert bench.upload("..\\../../evil.csv", b"a\n1\n").json()["name"] == "uploads/evil.csv"
    assert sorted(path.name for path in bench.folder.parent.iterdir()) == ["secret.csv", bench.folder.name]


def test_it_takes_nothing_that_runs_code(bench):
    marker = bench.folder / "ran"
    model = f"open({str(marker)!r}, 'w')\ndef evaluate(x): return {{'y': x}}\n"
    rest = 'minimize = ["y"]\n[variables]\nx = { min = 0, max = 1 }\n'
    (bench.folder / "model.py").write_text(model, encoding="utf-8")
    (bench.folder / "own.toml").write_text(f'model = "model.py:evaluate"\n{rest}')
    assert "not a table" in bench.upload("model.py", model.encode()).json()["error"]
    for text in (f'model = "model.py:evaluate"\n{rest}', f'program = ["touch", "ran"]\n{rest}'):
        assert "which is code" in bench.upload("own.toml", text.encode(), "study").json()["error"]
        assert bench.upload("own.toml", text.encode(), "portrait").status_code == 400
    bench.refusal("/runs", {"study": "own.toml"})
    bench.refusal("/runs", {"study": "bulk-carrier", "model": "model.py:evaluate"})
    bench.refusal("/runs", {"study": "bulk-carrier", "parameters": {"model": "model.py:evaluate"}})
    bench.refusal("/runs", {"study": "bulk-carrier", "constraints": ["__import__('model') <= 1"]})
    assert "never runs" in bench.refusal("/runs/line/design", {"row": 0, "changes": {"x": "3"}})
    assert not marker.exists()


def test_an_upload_over_the_limit_is_refused_before_it_is_sent(bench):
    connection = http.client.HTTPConnection(urlsplit(bench.address).netloc)
    headers = {"X-Loftsman": "1", "Content-Length": str(MOST_UPLOAD_BYTES + 1)}
    connection.request("POST", "/_/uploads?kind=table&name=big.csv", headers=headers)
    with connection.getresponse() as response:
        assert response.status == 413
        assert "50 MB" in json.load(response)["error"]
    connection.close()


def test_a_second_upload_of_a_name_keeps_the_first(bench):
    names = [bench.upload("parts.csv", content).json()["name"] for content in (b"a\n1\n", b"a\n2\n") * 2]
    assert names == ["uploads/parts.csv", "uploads/parts-2.csv"] * 2


def test_a_damaged_or_newer_run_is_listed_with_its_reason(bench):
    (bench.folder / "runs" / "line" / "summary.json").write_text("{")
    (bench.folder / "runs" / "ship" / "decisions.json").write_text(newer := '{"format": 2}')
    line, ship = bench.ask("/runs")
    assert "damaged" in line["failure"]
    assert "format 2" in ship["failure"]
    bench.refusal("/runs/ship/decisions", {"design": {"row": 0}, "comment": "So be it"})
    assert (bench.folder / "runs" / "ship" / "decisions.json").read_text() == newer
