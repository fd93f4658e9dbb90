"""Ending a process with its parent, however the parent ends."""

import fcntl
import os
import signal
import sys
import threading


def die_with_parent(lifeline: int) -> None:
    """Kill this process group when the pipe closes. The parent holds it open and never writes."""
    if sys.platform == "linux":
        # The kernel does the killing, since a solver may keep Python's threads from running.
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, -os.getpgrp())
        fcntl.fcntl(lifeline, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)

    def watch() -> None:
        os.read(lifeline, 1)
        os.killpg(os.getpgrp(), signal.SIGKILL)

    threading.Thread(target=watch, daemon=True).start()
