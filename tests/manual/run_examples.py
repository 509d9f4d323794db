"""Run the manual's examples as a reader would: a page at a time, in order, in a copy of docs/examples.

    python -m tests.manual.run_examples [PAGE]... [--jobs N] [--keep DIR]

This takes minutes, so it is `make manual` and no part of `make test`. docs/architecture.md has the marks.
"""

import argparse
import os
import shutil
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path

from tests.manual.pages import DOCS, PAGES, blocks, name_of
from tests.manual.reader import Reader


def follow(page, folder):
    """What is wrong with the page's examples, and the seconds that they took."""
    started = time.monotonic()
    shutil.copytree(DOCS / "examples", folder)
    os.chdir(folder)
    # A study file's program is "python", which is this one once the environment is activated.
    os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ.get('PATH', '')}"
    return Reader(name_of(page)).follow(blocks(page)), time.monotonic() - started


def _options():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("pages", nargs="*", type=Path, metavar="PAGE", help="by default all")
    parser.add_argument("--jobs", type=int, default=2, metavar="N", help="pages at a time; by default 2")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="a new folder for what the examples write")
    options = parser.parse_args()
    for page in options.pages:
        if page.resolve() not in PAGES:
            parser.error(f"{page} is no page of the manual. Name one such as docs/spares.md.")
    if options.keep and options.keep.exists():
        parser.error(f"{options.keep} exists. Name a new folder.")
    return options


def main():
    options = _options()
    pages = [page.resolve() for page in options.pages] or [page for page in PAGES if any(blocks(page))]
    failed = 0
    with tempfile.TemporaryDirectory() as scratch:
        top = (options.keep or Path(scratch)).resolve()
        # A process for each page, since Python examples import modules from their own folder.
        with ProcessPoolExecutor(options.jobs, max_tasks_per_child=1) as pool:
            jobs = {
                pool.submit(follow, page, top / name_of(page).removesuffix(".md")): page for page in pages
            }
            for job in as_completed(jobs):
                faults, seconds = job.result()
                failed += bool(faults)
                verdict = "FAILED" if faults else "ok"
                print(f"{verdict:6} {seconds:4.0f} s  {name_of(jobs[job])}", *faults, sep="\n", flush=True)
    print(f"{len(pages) - failed} of {len(pages)} pages are right.")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
