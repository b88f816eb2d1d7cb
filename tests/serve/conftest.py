"""The program as an integrator has it: a process, with real sockets, pipes and pseudo-terminals."""

import io
import os
import re
import socket
import subprocess
import time
from pathlib import Path

import pytest
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = Path(os.environ.get("SCAN39_PROGRAMS", ROOT / "build/bin"))
PATIENCE = 60


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "it did not happen"
        time.sleep(0.02)
    return outcome


def encoded(frame, kind="PNG"):
    file = io.BytesIO()
    Image.fromarray(frame).save(file, kind)
    return file.getvalue()


def run(*arguments, stdin=b"", program="scan39"):
    """Returns the status, standard output and standard error."""
    command = [PROGRAMS / program, *map(str, arguments)]
    done = subprocess.run(command, input=stdin, capture_output=True, timeout=PATIENCE, check=False)
    return done.returncode, done.stdout.decode(), done.stderr.decode()


class Client:
    def __init__(self, port, room=None):
        self.socket = socket.socket()
        if room:
            self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, room)
        self.socket.settimeout(PATIENCE)
        self.socket.connect(("127.0.0.1", port))
        self.file = self.socket.makefile("rb")

    def ask(self, commands):
        self.socket.sendall(commands)
        return self.file.readline()

    def close(self):
        self.file.close()
        self.socket.close()


class Server:
    def __init__(self, log, arguments):
        self.log = log
        with log.open("wb") as errors:
            command = [PROGRAMS / "scan39", "serve", "--listen", "0", *map(str, arguments)]
            self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stderr=errors)
        self.port = int(self.wait_for(r"listening on 127\.0\.0\.1:(\d+)")[1])

    def wait_for(self, pattern):
        def found():
            has_ended = self.process.poll() is not None
            match = re.search(pattern, self.log.read_text())
            assert match or not has_ended, self.log.read_text()
            return match

        return wait_for(found)

    def client(self, **settings):
        return Client(self.port, **settings)

    def feed(self, *frames):
        """For the source -."""
        self.process.stdin.write(b"".join(map(encoded, frames)))
        self.process.stdin.flush()

    def stop(self):
        """Returns the last counts."""
        self.process.terminate()
        assert self.process.wait(PATIENCE) in (0, 1), self.log.read_text()
        counts = re.findall("since the start: (.*)", self.log.read_text()) or [""]
        return {name: int(count) for name, count in re.findall(r"(\w+ \w+) (\d+)", counts[-1])}


@pytest.fixture
def serve(tmp_path):
    servers = []

    def start(*arguments):
        servers.append(Server(tmp_path / f"log{len(servers)}", arguments))
        return servers[-1]

    yield start
    for server in servers:
        server.process.kill()
        server.process.communicate()


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
