"""How time and memory grow with a table, and how soon one past a limit is refused. All data are invented."""

import multiprocessing
import resource
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import loftsman
from benchmarks.spares import MACHINES, TARGET, random_parts
from benchmarks.tables import print_table
from loftsman.tables import Column, read_table, write_table
from loftsman.tables.grid import MEGABYTE, MOST_COLUMNS, MOST_ROWS, MOST_UNPACKED_BYTES

_FIGURES = ("length", "beam", "draught", "speed", "price", "power", "deadweight")


def _ships(rows: int) -> pd.DataFrame:
    figures = np.random.default_rng(0).uniform(10, 5000, (rows, len(_FIGURES))).round(2)
    return pd.DataFrame(figures, columns=_FIGURES).assign(name=[f"Ship {row}" for row in range(rows)])


def _typed_ships(rows: int) -> pd.DataFrame:
    """Units and thousands separators keep every cell off the fast path."""
    frame = _ships(rows)
    return frame.assign(**{name: frame[name].map("{:,.2f} m".format) for name in _FIGURES})


def _orders(rows: int) -> pd.DataFrame:
    """Ten years of a fleet with an item for every 200 orders, and a machine for every 500."""
    rng = np.random.default_rng(0)
    minutes = pd.to_timedelta(rng.integers(0, 10 * 365 * 24 * 60, rows), "min")
    return pd.DataFrame(
        {
            "order": np.arange(rows),
            "date": (pd.Timestamp("2015-01-01") + minutes).strftime("%d.%m.%Y %H:%M"),
            "machine": [f"Crane {number}" for number in rng.integers(0, 4 + rows // 500, rows)],
            "item": [f"Part {number}" for number in rng.integers(0, 1 + rows // 200, rows)],
            "type": rng.choice(["corrective", "inspection"], rows, p=[0.7, 0.3]),
        }
    )


def _lives(rows: int) -> pd.DataFrame:
    rng = np.random.default_rng(0)
    return pd.DataFrame(
        {"hours": (1 + 1000 * rng.weibull(2, rows)).round(1), "failed": rng.random(rows) < 0.7}
    )


def _read(path: Path) -> object:
    return read_table(path, [Column(name, unit="m") for name in _FIGURES])


def _rank(path: Path) -> object:
    out = path.with_name("ranked.csv")
    return loftsman.rank(path, minimize=_FIGURES[:3], maximize=_FIGURES[3:5], out=out, overwrite=True)


def _spares(path: Path) -> object:
    out = path.with_name("spares")
    return loftsman.spares(path, machines=MACHINES, availability=TARGET, out=out, overwrite=True)


def _lifetimes(path: Path) -> object:
    return loftsman.lifetimes(path, out=path.with_name("lifetimes"), overwrite=True)


class _Job(NamedTuple):
    rows: int
    make: Callable[[int], pd.DataFrame]
    run: Callable[[Path], object]
    suffix: str = ".csv"


_JOBS = {
    "Read CSV of 8 columns": _Job(10_000, _ships, _read),
    "The same, typed as `1,234.50 m`": _Job(5_000, _typed_ships, _read),
    "Read xlsx of 8 columns": _Job(2_000, _ships, _read, ".xlsx"),
    "`rank` by 5 columns": _Job(10_000, _ships, _rank),
    "`spares`, parts": _Job(1_000, random_parts, _spares),
    "`lifetimes`, work orders": _Job(5_000, _orders, _lifetimes),
    "`lifetimes`, lives": _Job(10_000, _lives, _lifetimes),
}


def _apart(function: Callable[..., Any], *arguments: object) -> Any:
    """In a process of its own, since a peak of memory is never reset, and children inherit it."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def _peak_mb() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def _write(job: _Job, paths: dict[int, Path]) -> None:
    for rows, path in paths.items():
        write_table(job.make(rows), path)


def _measure(job: _Job, paths: list[Path]) -> list[tuple[float, float]]:
    """Processor seconds and added memory of each table after the first, which loads the libraries."""
    job.run(paths[0])
    found, before = [], _peak_mb()
    for path in paths[1:]:
        start = time.process_time()
        job.run(path)
        found.append((time.process_time() - start, _peak_mb() - before))
    return found


def _growth(folder: Path) -> Iterator[list[str]]:
    for name, job in _JOBS.items():
        paths = {rows: folder / f"{rows}{job.suffix}" for rows in (job.rows // 200, job.rows, 10 * job.rows)}
        _apart(_write, job, paths)
        (usual, little), (tenfold, much) = _apart(_measure, job, list(paths.values()))
        times = [f"{usual:.2f}", f"{tenfold:.2f}", f"{tenfold / usual:.1f}"]
        yield [name, f"{job.rows:,}", *times, f"{little:.0f}", f"{much:.0f}"]


def _csv(path: Path, header: str, row: str, rows: int) -> None:
    path.write_text(f"{header}\n" + f"{row}\n" * rows, encoding="utf-8")


def _workbook(path: Path, row: bytes, thousands: int) -> None:
    sound = path.with_name("sound.xlsx")
    write_table(_ships(1), sound)
    with zipfile.ZipFile(sound) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, True, 1) as new:
        for name in old.namelist():
            head, end, tail = old.read(name).partition(b"</sheetData>")
            with new.open(name, "w") as member:
                member.write(head)
                for _ in range(thousands if end else 0):
                    member.write(row * 1000)
                member.write(end + tail)


def _refusals(folder: Path) -> Iterator[list[str]]:
    header, row = ",".join(_FIGURES), ",".join(["123.45"] * len(_FIGURES))
    parts = "item,per_machine,failures_per_year,turnaround_days,price"
    cell, more = b"<c><v>1.5</v></c>", MOST_ROWS + 1000
    cases: dict[str, tuple[Callable[[Path], None], Callable[[Path], object]]] = {
        f"CSV of {more:,} rows": (partial(_csv, header=header, row=row, rows=more), _read),
        f"CSV of {MOST_COLUMNS + 1:,} columns": (
            partial(_csv, header=header, row="1.5," * MOST_COLUMNS, rows=9_000),
            _read,
        ),
        f"xlsx of {more:,} rows": (
            partial(_workbook, row=b"<row>" + cell * 7 + b"</row>", thousands=more // 1000),
            _read,
        ),
        f"xlsx that unpacks to over {MOST_UNPACKED_BYTES // MEGABYTE} MB": (
            partial(_workbook, row=b" " * 1000, thousands=MOST_UNPACKED_BYTES // MEGABYTE),
            _read,
        ),
        "`spares` of 900,000 parts": (partial(_csv, header=parts, row="a,1,0.5,9,9", rows=900_000), _spares),
    }
    small = folder / "warm.xlsx"
    write_table(random_parts(3), small)
    _spares(small)
    for name, (write, run) in cases.items():
        write(path := folder / "large")
        start = time.process_time()
        try:
            run(path)
        except loftsman.InputError as error:
            assert "limit" in str(error), error
            yield [name, f"{time.process_time() - start:.2f}"]
        else:
            raise AssertionError(f"{name} was not refused")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        header = ["", "Rows", "Seconds", "At ten times", "Ratio", "Added MB", "At ten times"]
        print_table("Tables at ten times the size", header, _growth(Path(folder)))
        print_table("Tables past a limit", ["", "Seconds to refuse"], _refusals(Path(folder)))
