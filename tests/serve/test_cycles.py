import contextlib
import datetime
import json
import os
import re
import signal
import socket
import subprocess
from pathlib import Path

import numpy as np
import pytest
from conftest import PATIENCE, PROGRAMS, ROOT, encoded, run
from PIL import Image

from python.pictures import EMPTY, shot
from support.jpeg_camera import JpegCamera

LONG = 600_000


def spoilt(text):
    frame = shot(text)
    frame[:, 130:175] = 120
    return frame


def next_event(client, *kinds):
    return next(line for line in map(json.loads, client.file) if line["event"] in kinds)


def test_the_belt_of_the_readme_gives_each_parcel_one_line_before_the_next_trigger():
    script = re.search(r"```bash\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)[1]
    assert len(script.splitlines()) < 10
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    script = script.replace("9004", str(port)).replace("build/bin", str(PROGRAMS)) + "echo rest: $(cat <&3)"
    with subprocess.Popen(["bash", "-c", script], stdout=subprocess.PIPE, start_new_session=True) as shell:
        try:
            lines = shell.communicate(timeout=PATIENCE)[0].decode()
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(shell.pid, signal.SIGKILL)
    answers = ["BOX-101", "BOX-102", "NOREAD", "BOX-104", "NOREAD", "BOX-104"]
    assert (
        lines == "".join(f"parcel {number}: {text}\r\n" for number, text in enumerate(answers, 1)) + "rest:\n"
    )


def test_one_picture_for_each_trigger(serve):
    server = serve("--cycle", 1500, "--json", "--snapshots", "kept", "-")
    client = server.client()
    answers = []
    for frame in (shot("BOX-1"), spoilt("BOX-123"), EMPTY):
        # The answer to the first trigger shows that the second has opened its cycle.
        client.socket.sendall(b"TRIGGER\nTRIGGER 77\n")
        assert next_event(client, "no_read")["end"] == "trigger"
        server.feed(frame)
        answers.append(next_event(client, "message", "no_read"))
    server.stop()
    read, covered, empty = answers
    assert (read["text"], read["token"], read["frames"], read["sequence"]) == ("BOX-1", 77, 1, 2)
    assert [label["text"] for label in read["labels"]] == ["BOX-1"]
    assert (covered["event"], covered["hint"], empty["hint"]) == ("no_read", "covered", "no_barcode")
    assert np.array_equal(Image.open(Path("kept", covered["snapshot"])), spoilt("BOX-123"))
    assert np.array_equal(Image.open(Path("kept", empty["snapshot"])), EMPTY)
    assert len(list(Path("kept").iterdir())) == 2


def test_two_cameras_make_one_line(serve):
    for name in ("TOP", "SIDE"):
        Path(name + ".png").write_bytes(encoded(shot(name)))
    client = serve("--cycle", LONG, "--expect", 2, "--prefix", r"\x02", "TOP.png", "SIDE.png").client()
    for command in (b"TRIGGER\r\n", b"\x02trigger\x03", b" TRIGGER 5 \r"):
        assert client.ask(command) == b"\x02TOP\tSIDE\r\n"


def test_triggers_are_answered_while_the_camera_is_dead(serve):
    with JpegCamera(shot("ONE")) as camera:
        source = camera.url.replace("//", "//admin:secret@")
        server = serve("--cycle", LONG, "--json", "--heartbeat", 50, "--longest-retry", 100, source)
        client = server.client()
        client.socket.sendall(b"TRIGGER\n")
        message = next_event(client, "message")
        assert (message["text"], message["source"]) == ("ONE", source.replace("secret", "***"))
        wall_time = datetime.datetime.strptime(message["wall_time"], "%Y-%m-%dT%H:%M:%S.%f%z")
        assert abs((datetime.datetime.now(datetime.timezone.utc) - wall_time).total_seconds()) < PATIENCE

        camera.kill()
        next_event(client, "source_lost")
        assert next_event(client, "heartbeat")["lost_sources"] == [message["source"]]
        client.socket.sendall(b"TRIGGER\nSTOP\nSTOP\n")
        assert next_event(client, "no_read", "message")["hint"] == "no_frames"

        camera.show(shot("TWO"))
        camera.revive()
        next_event(client, "source_restored")
        client.socket.sendall(b"TRIGGER\n")
        assert next_event(client, "no_read", "message")["text"] == "TWO"
        assert next_event(client, "heartbeat")["results"] == 3


def test_an_open_cycle_is_answered_at_the_end(serve):
    server = serve("--cycle", LONG, "-")
    client = server.client()
    assert client.ask(b"TRIGGER\nTRIGGER\n") == b"NOREAD\r\n"
    server.stop()
    assert client.file.read() == b"NOREAD\r\n"


def test_once_ends_it(serve):
    Path("a.png").write_bytes(encoded(shot("BOX")))
    server = serve("--cycle", LONG, "--once", "a.png")
    assert server.client().ask(b"TRIGGER\n") == b"BOX\r\n"
    assert server.process.wait(PATIENCE) == 0


def test_without_cycles_each_label_and_no_read_is_sent_and_the_picture_shows_the_label(serve):
    server = serve("--snapshots", "kept", "-")
    client = server.client()
    client.socket.sendall(b"TRIGGER\n")
    server.wait_for("TRIGGER is ignored without --cycle")
    server.feed(
        *[shot("ONE")] * 3, *[EMPTY] * 20, *[spoilt("BOX-123")] * 6, *[EMPTY] * 20, *[shot("TWO")] * 3
    )
    server.process.stdin.close()
    server.process.stdin = None
    assert client.file.read() == b"ONE\r\nNOREAD\r\nTWO\r\n"
    assert server.process.wait(PATIENCE) == 0
    (snapshot,) = Path("kept").iterdir()
    assert np.array_equal(Image.open(snapshot), spoilt("BOX-123"))


def test_the_oldest_snapshots_make_room_and_other_files_stay(serve):
    Path("kept").mkdir()
    old, foreign = Path("kept/no-read-20200101T000000.000Z-000001-blurred.png"), Path("kept/no-read-mine.png")
    old.write_bytes(bytes(900_000))
    foreign.write_bytes(bytes(900_000))
    noise = np.random.default_rng(1).integers(0, 256, (500, 800), np.uint8)
    Path("noise.png").write_bytes(encoded(noise))
    server = serve("--cycle", 300, "--json", "--snapshots", "kept", "--snapshot-limit", 1, "noise.png")
    client, names = server.client(), []
    while len(names) < 4:
        client.socket.sendall(b"TRIGGER\n")
        names += filter(None, [next_event(client, "no_read").get("snapshot")])
    server.stop()
    assert sorted(path.name for path in Path("kept").iterdir()) == [*names[2:], foreign.name]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("-", "with --listen, --serial or --keyboard"),
        ("--listen 0 missing.avi", "cannot open missing.avi"),
        ("--listen 70000 -", "--listen: a port is from 0 to 65535"),
        ("--listen 0 --expect 2 -", "--expect needs --cycle"),
        ("--listen 0 --suffix 0A -", "--suffix needs a character other than"),
        (r"--listen 0 --prefix \q -", "--prefix: "),
        ("--listen 0 --snapshots /dev/null/x -", "cannot keep snapshots in /dev/null/x: Not a directory"),
        ("--serial /dev/null -", "/dev/null is no serial port"),
        ("--serial /dev/null:9601 -", "9601 is not one of"),
        (r"--keyboard --prefix \x02 -", "--keyboard types only printable ASCII"),
        ("--keyboard --cycle 9 -", "--cycle needs --listen or --serial"),
    ],
)
def test_what_cannot_work_is_refused_at_the_start(arguments, cause):
    status, _, errors = run("serve", *arguments.split())
    assert status == 2
    assert cause in errors
