"""A web server and two workers as child processes, which start and stop together."""

import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress

from labcal.celery import queue_lengths
from laboratory.work import DOCUMENTS, LONG, RESULTS

PATIENCE_SECONDS = 20

WEB_SERVER = [
    *("gunicorn", "labcal.wsgi", "--threads=8", "--timeout=120", "--graceful-timeout=5"),
    *("--no-control-socket", "--log-level=warning"),
]
WORKER = ["celery", "--app=labcal.celery", "--quiet", "--skip-checks", "worker", "--pool=solo"]


def listen(port: int) -> socket.socket:
    """Takes the port first, so that one in use is known before anything else is done."""
    return socket.create_server(("127.0.0.1", port))


class Child:
    """A process group, which ends when this process does, even by `kill -9`."""

    def __init__(self, *command: str, pass_fds: tuple[int, ...] = ()) -> None:
        self.command, self.pass_fds = [sys.executable, "-P", "-m", *command], pass_fds
        self.start()

    def start(self) -> None:
        self.process = subprocess.Popen(
            self.command, stdin=subprocess.DEVNULL, pass_fds=self.pass_fds, process_group=0
        )
        # It waits in the child's group for the end of a pipe that only this process holds open.
        self.watch = subprocess.Popen(
            ["sh", "-c", "read -r _; kill 0"], stdin=subprocess.PIPE, process_group=self.process.pid
        )

    def stop(self) -> None:
        self.watch.communicate()


def serve(listener: socket.socket) -> str:
    """Runs until told to stop. If a child stops by itself, says which."""
    told_to_stop: list[int] = []  # not an Event, whose lock a second signal would wait on for ever
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda received, _: told_to_stop.append(received))

    port = listener.fileno()
    with suppress(Exception):  # the workers wait for a broker that is down, and say so
        queue_lengths()  # makes the embedded broker's tables, which the children would race for
    children = {
        "web server": Child(*WEB_SERVER, f"--bind=fd://{port}", pass_fds=(port,)),
        "worker for results": Child(*WORKER, f"--queues={RESULTS}", "--beat"),
        "worker for documents": Child(*WORKER, f"--queues={DOCUMENTS},{LONG}"),
    }
    try:
        while not told_to_stop:
            for name, child in children.items():
                if child.process.poll() == -signal.SIGKILL:  # as when memory runs short
                    print(f"The {name} was killed, and is started again.", file=sys.stderr)
                    child.stop()
                    child.start()
                elif child.process.returncode is not None:
                    return name
            time.sleep(0.5)
        return ""
    finally:
        listener.close()
        _stop(list(children.values()))


def _stop(children: list[Child]) -> None:
    for child in children:
        child.stop()
    deadline = time.monotonic() + PATIENCE_SECONDS
    for child in children:
        try:
            child.process.wait(deadline - time.monotonic())
        except subprocess.TimeoutExpired:
            child.process.kill()  # its work in hand is still owed, and is done at the next start
