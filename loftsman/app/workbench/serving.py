"""Starting the workbench."""

import os
import socket
import threading
import webbrowser
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import uvicorn

from loftsman.app.run_folder import SUMMARY_NAME, locked
from loftsman.app.workbench.application import application
from loftsman.app.workbench.jobs import Jobs
from loftsman.app.workbench.workspace import RUNS, Workspace
from loftsman.errors import InputError

USUAL_PORT = 8750
_LOOPBACK = "127.0.0.1"


def serve(folder: str | Path = ".", *, port: int | None = None, open_browser: bool = True) -> None:
    """Serve the workbench on `folder` until Ctrl+C. Port 0 takes any free one."""
    with opened(Path(folder), port) as (server, listener, address):
        print(f"The workbench is at {address}", flush=True)
        print(f"It keeps its runs in {Path(folder, RUNS).resolve()}. Stop it with Ctrl+C.", flush=True)
        if open_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        with suppress(KeyboardInterrupt):
            server.run([listener])


@contextmanager
def opened(folder: Path, port: int | None) -> Iterator[tuple[uvicorn.Server, socket.socket, str]]:
    """A server that is ready to run, its socket and its address."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name the folder to work in.")
    if (folder / SUMMARY_NAME).exists():
        raise InputError(f"{folder} is a run. Name the folder that holds {RUNS}/, and open the run there.")
    workspace = Workspace(folder)
    with ExitStack() as stack:
        listener = stack.enter_context(_listening(port))
        # Within one server a lock keeps the tabs apart; two servers would know nothing of each other.
        busy = f"A workbench is open on {folder} already. Use its page, or stop it first."
        stack.enter_context(locked(workspace.inside(RUNS), busy))
        jobs = Jobs(workspace)
        stack.callback(jobs.stop_all)
        port = listener.getsockname()[1]
        config = uvicorn.Config(
            application(workspace, jobs, port),
            log_level="warning",
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=2,
        )
        yield uvicorn.Server(config), listener, f"http://{_LOOPBACK}:{port}/"


def _listening(port: int | None) -> socket.socket:
    if port is None:
        with suppress(InputError):
            return _listening(USUAL_PORT)
    if not 0 <= (port or 0) <= 65_535:
        raise InputError(f"--port is {port}. Give a number from 1024 to 65535, or 0 for any free port.")
    try:
        listener = socket.create_server((_LOOPBACK, port or 0))
    except OSError as error:
        reason = os.strerror(error.errno or 0)
        raise InputError(f"Port {port} cannot be used ({reason}). Give another with --port.") from None
    # Connections inherit this. Without it each small answer waits 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
