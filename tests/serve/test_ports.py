import os
import select
import socket
import struct
import termios
from pathlib import Path

import numpy as np
import pytest
from conftest import PATIENCE, encoded, run

from python.pictures import label, shot

CYCLES = ("--cycle", 600_000)
EMPTY_CYCLE = b"TRIGGER\nSTOP\n"


@pytest.mark.parametrize(
    ("texts", "options", "line"),
    [
        (["A\r\nNOREAD\0"], [], rb"A\x0D\x0ANOREAD\x00" + b"\r\n"),
        (["NOREAD"], [], rb"\x4EOREAD" + b"\r\n"),
        (["NOREAD "], [], rb"\x4EOREAD " + b"\r\n"),
        ([r"\x4EOREAD"], [], rb"\x5Cx4EOREAD" + b"\r\n"),
        (["A\tB", "NOREAD"], [], b"A\\x09B\t\\x4EOREAD\r\n"),
        (["A;B", "C,D"], ["--suffix", ";", "--separator", ","], rb"A\x3BB,C\x2CD;"),
        (["SENDE"], ["--suffix", "END"], rb"SE\x4EDEEND"),
        (["NO", "READ"], ["--separator", " ", "--no-read", "NO READ"], rb"\x4EO \x52EAD" + b"\r\n"),
        (["A-1 $"], ["--prefix", "ID-", "--suffix", r"-\n"], b"ID-A-1 $-\n"),
    ],
)
def test_a_label_forges_neither_an_end_nor_a_no_read(serve, texts, options, line):
    labels = [label(text, full_ascii=True) for text in texts]
    widest = max(each.shape[1] for each in labels)
    sheet = np.vstack([np.pad(each, ((0, 0), (0, widest - each.shape[1])), "edge") for each in labels])
    Path("sheet.png").write_bytes(encoded(sheet))
    server = serve(*CYCLES, "--full-ascii", "--expect", len(texts), *options, "sheet.png")
    client = server.client()
    client.socket.sendall(b"TRIGGER\n")
    first = client.file.read(1)
    server.stop()
    assert first + client.file.read() == line


def test_a_client_that_does_not_read_is_cut_off_and_counted_and_holds_up_nobody(serve):
    text = "N" * 1000
    server = serve(*CYCLES, "--no-read", text, "-")
    stuck, lively = server.client(room=1024), server.client()
    for _ in range(20):
        lively.socket.sendall(EMPTY_CYCLE * 50)
        assert [lively.file.readline() for _ in range(50)] == [text.encode() + b"\r\n"] * 50
    with pytest.raises(ConnectionResetError):
        stuck.file.read()
    counts = server.stop()
    assert counts["dropped clients"] == 1
    assert counts["lost results"] > 60


def test_a_flood_of_triggers_is_answered_in_full(serve):
    server = serve(*CYCLES, "-")
    client = server.client()
    client.socket.sendall(b"TRIGGER\n" * 3000 + b"STOP\n")
    assert [client.file.readline() for _ in range(3000)] == [b"NOREAD\r\n"] * 3000
    assert server.stop() == {}
    assert client.file.read() == b""


def test_clients_may_be_killed_and_are_limited(serve):
    server = serve(*CYCLES, "--max-clients", 2, "-")
    steady = server.client()
    descriptors = Path(f"/proc/{server.process.pid}/fd")
    assert steady.ask(EMPTY_CYCLE) == b"NOREAD\r\n"
    before = len(list(descriptors.iterdir()))
    for number in range(40):
        passing = server.client()
        assert passing.ask(EMPTY_CYCLE) == steady.file.readline() == b"NOREAD\r\n"
        if number == 0:
            assert server.client().file.read() == b""
        passing.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", number % 2, 0))
        passing.close()
    assert len(list(descriptors.iterdir())) <= before + 1
    assert server.stop()["refused clients"] == 1


def test_long_lines_and_nonsense_are_counted_and_ignored(serve):
    server = serve(*CYCLES, "-")
    client = server.client()
    nonsense = [b"TRIGGER" + b" " * 1_000_000, b"\xff\xfeHELLO", b"TRIGGER -1", b"TRIGGER 1 2", b"TRIGGERS"]
    client.socket.sendall(b"\n".join(nonsense) + b"\nTRIG")
    client.socket.sendall(b"GER\nSTOP")
    client.socket.shutdown(socket.SHUT_WR)
    assert client.file.readline() == b"NOREAD\r\n"
    assert server.stop() == {"ignored commands": len(nonsense)}
    assert client.file.read() == b""


def test_a_port_that_is_taken_is_an_error(serve):
    port = serve("-").port
    status, _, errors = run("serve", "--listen", port, "-")
    assert (status, errors) == (2, f"scan39: cannot listen on 127.0.0.1:{port}: Address already in use\n")


class Terminal:
    """The far end of a serial cable."""

    def __init__(self):
        self.far, self.near = os.openpty()
        Path("serial").unlink(missing_ok=True)
        Path("serial").symlink_to(os.ttyname(self.near))

    def ask(self, commands):
        os.write(self.far, commands)
        line = b""
        while not line.endswith(b"\n"):
            assert select.select([self.far], [], [], PATIENCE)[0]
            line += os.read(self.far, 1)
        return line

    def close(self):
        os.close(self.far)
        os.close(self.near)


def test_a_serial_port_triggers_and_is_answered_and_may_be_unplugged(serve):
    Path("a.png").write_bytes(encoded(shot("BOX")))
    terminal = Terminal()
    server = serve(*CYCLES, "--serial", "serial:19200", "a.png")
    assert termios.tcgetattr(terminal.near)[5] == termios.B19200
    assert terminal.ask(b"TRIGGER\r") == b"BOX\r\n"
    Path("serial").unlink()
    terminal.close()
    server.wait_for("the serial port is lost")
    assert server.client().ask(b"TRIGGER\n") == b"BOX\r\n"
    terminal = Terminal()
    server.wait_for("the serial port is back")
    client = server.client()
    assert terminal.ask(b"TRIGGER\r") == client.file.readline() == b"BOX\r\n"
    counts = server.stop()
    assert counts["unheard results"] == 1
    assert counts["lost results"] >= 1
    terminal.close()


def test_a_serial_port_that_nobody_reads_holds_up_no_client(serve):
    terminal = Terminal()
    server = serve(*CYCLES, "--serial", "serial", "--no-read", "N" * 1000, "-")
    client = server.client()
    for _ in range(300):
        assert len(client.ask(EMPTY_CYCLE)) == 1002
    assert server.stop()["lost results"] > 200
    terminal.close()
