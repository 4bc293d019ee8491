"""A web server and a worker as child processes, which start and stop together."""

import signal
import socket
import subprocess
import sys
import threading

PATIENCE_SECONDS = 20

WEB_SERVER = [
    *("gunicorn", "labcal.wsgi", "--threads=8", "--timeout=120", "--graceful-timeout=5"),
    *("--no-control-socket", "--log-level=warning"),
]
WORKER = [
    *("celery", "--app=labcal.celery", "--quiet", "worker", "--beat", "--pool=solo"),
    *("--without-gossip", "--without-mingle", "--without-heartbeat", "--loglevel=warning"),
]


def listen(port: int) -> socket.socket:
    """Takes the port first, so that one in use is known before anything else is done."""
    return socket.create_server(("127.0.0.1", port))


def serve(listener: socket.socket) -> str:
    """Runs until told to stop. If a child stops by itself, says which."""
    told_to_stop = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: told_to_stop.set())

    port = listener.fileno()
    children = {
        "web server": _start(*WEB_SERVER, f"--bind=fd://{port}", pass_fds=(port,)),
        "worker": _start(*WORKER),
    }
    listener.close()
    try:
        while not told_to_stop.wait(0.5):
            for name, child in children.items():
                if child.poll() is not None:
                    return name
        return ""
    finally:
        _stop(list(children.values()))


def _start(*command: str, pass_fds: tuple[int, ...] = ()) -> subprocess.Popen[bytes]:
    return subprocess.Popen([sys.executable, "-P", "-m", *command], pass_fds=pass_fds)


def _stop(children: list[subprocess.Popen[bytes]]) -> None:
    for child in children:
        child.terminate()
    for child in children:
        try:
            child.wait(PATIENCE_SECONDS)
        except subprocess.TimeoutExpired:
            child.kill()  # work that it had in hand is still owed, and is done at the next start
