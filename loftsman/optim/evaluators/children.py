"""Starting a process so that it can be ended together with all that it starts."""

import os
import signal
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

# Windows ignores the first, and other systems have no use for the second.
OWN_GROUP: dict[str, Any] = {
    "start_new_session": True,
    "creationflags": getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
}
_running: set[subprocess.Popen[bytes]] = set()


def start_in_own_group(arguments: Sequence[str], **options: Any) -> subprocess.Popen[bytes]:
    process = subprocess.Popen(arguments, **OWN_GROUP, **options)
    _running.add(process)
    return process


def end_with_children(process: subprocess.Popen[bytes]) -> None:
    if sys.platform == "win32":
        if process.poll() is None:
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True)
    elif process in _running:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    _running.discard(process)
    process.wait()


def end_all() -> None:
    for process in list(_running):
        end_with_children(process)
