"""Talk to the course's servers without a browser, and stand in for one."""

import json
import os
import re
import shlex
import socket
import subprocess
import sys
import time
from contextlib import closing, contextmanager, suppress
from http.client import HTTPConnection
from urllib.parse import urlsplit

import psutil
from websocket import create_connection


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(find, explain):
    for _ in range(1200):
        if found := find():
            return found
        time.sleep(0.1)
    raise AssertionError(explain())


def is_listening(address):
    parts = urlsplit(address)
    with suppress(OSError), socket.create_connection((parts.hostname, parts.port), timeout=1):
        return True
    return False


def without_browser(*words):
    """A `bankput` command that serves on a free port, and only prints its address."""
    return [sys.executable, "-m", "bankput", *words, "--no-browser", f"--port={free_port()}"]


@contextmanager
def opened(folder, command, **variables):
    """Run a command that starts a server, with Jupyter's settings read from `folder`/config.

    Yields the address that the browser was given or, with --no-browser, the one that was printed.
    All that it prints goes to `folder`/server.log.
    """
    noted, log, browser = folder / "address.txt", folder / "server.log", folder / "browser.py"
    browser.write_text(f"import pathlib, sys; pathlib.Path({str(noted)!a}).write_text(sys.argv[1])")
    noted.write_text("")
    env = os.environ | {
        "BROWSER": shlex.join([sys.executable, str(browser), "%s"]),
        "JUPYTER_CONFIG_DIR": str(folder / "config"),
        "JUPYTER_DATA_DIR": str(folder / "data"),
        "IPYTHONDIR": str(folder / "ipython"),
    }
    with log.open("wb") as file:
        server = subprocess.Popen(
            command,
            cwd=folder,
            env=env | variables,
            stdin=subprocess.DEVNULL,
            stdout=file,
            stderr=file,
        )

    def output():
        return log.read_text("utf-8", errors="replace")

    def address():
        assert server.poll() is None, output()
        if "--no-browser" in command:
            printed = re.search(r"http://localhost:\S*token=\w+(?=\s)", output())
            return printed and is_listening(printed[0]) and printed[0]
        return noted.read_text()

    try:
        yield wait_for(address, output)
    finally:
        stop(server)


def stop(server):
    """End a server and its kernels at once. Asked politely, it waits for a starting kernel."""
    children = psutil.Process(server.pid).children(True) if server.poll() is None else []
    server.kill()
    server.wait(60)
    for child in children:
        with suppress(psutil.NoSuchProcess):
            child.kill()


def request(address, path, method="GET", body=None, token=True, headers=()):
    """Return the status and body from the server at `address`, following no redirect."""
    parts = urlsplit(address)
    with closing(HTTPConnection(parts.netloc, timeout=120)) as connection:
        connection.request(method, f"{path}?{parts.query}" if token else path, body, dict(headers))
        reply = connection.getresponse()
        return reply.status, reply.read().decode(errors="replace")


def run_cell(address, code):
    """Run code in a new `python3` kernel of a JupyterLab, and return what it prints."""
    kernel = json.loads(request(address, "/api/kernels", "POST", '{"name": "python3"}')[1])["id"]
    parts = urlsplit(address)
    channels = f"ws://{parts.netloc}/api/kernels/{kernel}/channels?{parts.query}"
    header = {"msg_id": "cell", "msg_type": "execute_request", "session": "test", "version": "5.3"}
    message = {"header": header, "parent_header": {}, "metadata": {}, "channel": "shell"}
    printed = ""
    with closing(create_connection(channels, timeout=120, http_no_proxy=["localhost"])) as link:
        link.send(json.dumps(message | {"content": {"code": code, "silent": False}}))
        while True:
            reply = json.loads(link.recv())
            if reply["parent_header"].get("msg_id") == "cell":
                printed += reply["content"].get("text", "") + reply["content"].get("evalue", "")
                if reply["content"].get("execution_state") == "idle":
                    return printed
