"""What watch shares with serve: the config file, the control of a scan, and pipes."""

import json
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from conftest import PATIENCE, PROGRAMS, ROOT, encoded, run
from PIL import Image

from python.pictures import EMPTY, label, shot
from support.jpeg_camera import JpegCamera

STORED = Path(__file__).with_name("stored")


def save_clip(*shows):
    """Each for 6 frames, and then nothing for 24: a second in all."""
    Path("clip").mkdir()
    for number, frame in enumerate(
        each for show in shows for each in [show] * 6 + [np.full_like(show, 255)] * 24
    ):
        Path(f"clip/{number:03}.png").write_bytes(encoded(frame))
    return "clip/%03d.png"


def test_once_for_and_suppress():
    clip = save_clip(shot("ONE"), shot("TWO"), shot("ONE"))
    assert run("watch", "--once", clip, clip)[:2] == (0, f"{clip}: ONE\n")
    assert run("watch", "--for", 1500, clip)[:2] == (0, "ONE\nTWO\n")
    assert run("watch", "--for", 900, "--pattern", "T.*", clip)[:2] == (1, "")
    assert run("watch", "--suppress", 2500, clip)[1] == "ONE\nTWO\n"
    assert run("watch", "--suppress", 1500, clip)[1] == "ONE\nTWO\nONE\n"


def test_once_and_for_end_live_sources():
    with JpegCamera(shot("ONE")) as first, JpegCamera(shot("TWO")) as second, JpegCamera(EMPTY) as empty:
        status, lines, _ = run("watch", "--once", first.url, second.url)
        assert (status, len(lines.splitlines())) == (0, 1)
        assert run("watch", "--for", 300, empty.url)[:2] == (1, "")
    assert (
        run(
            "watch",
            "--for",
            300,
            "--triggered",
            "videotestsrc is-live=true ! valve drop=true ! appsink async=false",
        )[0]
        == 1
    )


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGHUP])
def test_a_signal_ends_a_live_source_in_order(ending):
    with JpegCamera(shot("ONE")) as camera:
        # Under nohup the tests would pass on that SIGHUP is to be ignored.
        command = ["env", "--default-signal", PROGRAMS / "scan39", "watch", camera.url]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as watcher:
            assert watcher.stdout.readline() == b"ONE\n"
            watcher.send_signal(ending)
            assert watcher.wait(PATIENCE) == 0


def test_a_picture_is_read_and_one_label_is_picked():
    Path("a.png").write_bytes(encoded(np.vstack([shot("LARGEST"), shot("MID"), shot("LOW")])))
    assert sorted(run("watch", "a.png")[1].split()) == ["LARGEST", "LOW", "MID"]
    assert run("watch", "--pick", "centre", "a.png")[1] == "MID\n"
    assert run("watch", "--pick", "largest", "a.png")[1] == "LARGEST\n"


def test_a_run_of_pictures_may_mix_kinds_and_sizes_and_hold_damaged_ones():
    kinds = ["PNG", "JPEG", "PPM", "BMP", "WEBP"]
    pictures = [encoded(label(kind), kind) for kind in kinds for _ in range(2)]
    pictures.insert(2, encoded(label("CUT"), "JPEG")[:900])
    status, lines, errors = run("watch", "--confirm", 1, "-", stdin=b"\n".join(pictures))
    assert (status, lines.split()) == (0, kinds)
    assert "frames 11, dropped 1" in errors
    status, lines, errors = run("watch", "-", stdin=b"".join(pictures[:2]) + pictures[0][:99])
    assert (status, lines) == (2, "PNG\n")
    assert "- is cut short: it ends within a picture" in errors


def test_a_picture_in_a_pipe_is_read_before_the_next_comes_however_long_that_takes():
    command = [PROGRAMS / "scan39", "watch", "--timeout", "1", "-"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as watcher:
        for text, kind in (("ONE", "JPEG"), ("22222", "PPM")):
            watcher.stdin.write(encoded(shot(text), kind) * 2)
            watcher.stdin.flush()
            assert watcher.stdout.readline() == text.encode() + b"\n"
        watcher.stdin.close()
        assert watcher.wait(PATIENCE) == 0


@pytest.mark.parametrize("name", ["a.mkv", "a.ts", "a.y4m", "a.avi"])
def test_a_video_in_a_pipe(name):
    clip = save_clip(shot("ONE"), shot("TWO"))
    subprocess.run(
        ["ffmpeg", "-v", "error", "-i", clip, "-q:v", "2", "-pix_fmt", "yuv420p", name], check=True
    )
    assert run("watch", "-", stdin=Path(name).read_bytes())[:2] == (0, "ONE\nTWO\n")
    with Path(name).open() as file:
        assert subprocess.check_output([PROGRAMS / "scan39", "watch", "-"], stdin=file) == b"ONE\nTWO\n"


def test_a_pipe_without_a_video_is_an_error():
    assert run("watch", "-")[::2] == (
        2,
        "scan39: - holds no frame that can be decoded\nscan39: -: frames 0, dropped 0, messages 0\n",
    )
    assert "- cannot be read: it is no video" in run("watch", "-", stdin=b"nothing but words " * 9)[2]


@pytest.mark.parametrize("stored", sorted(STORED.iterdir()), ids=lambda path: path.name)
def test_a_stored_config_file_holds_and_a_flag_overrides_it(stored):
    save_clip(shot("BOX-1"), shot("BOX-2"), shot("BOX-3"), shot("BOX-1"), shot("BAG"))
    assert run("watch", "--config", stored)[:2] == (0, "BOX-1\nBOX-2\n")
    assert run("watch", "--for", 0, "--config", stored)[1] == "BOX-1\nBOX-2\nBOX-3\n"
    assert run("watch", "--config", stored, "--pattern", "BAG", "clip/120.png")[1] == "BAG\n"


def test_a_config_file_from_windows_and_a_switch_that_a_flag_turns_off():
    Path("a.png").write_bytes(encoded(shot("+A")))
    Path("a.toml").write_bytes(b'\xef\xbb\xbfsource = "a.png"\r\nfull-ascii = true\r\n')
    assert run("watch", "--config", "a.toml")[1] == "a\n"
    assert run("watch", "--config", "a.toml", "--full-ascii=false")[1] == "+A\n"


def test_serve_takes_its_own_keys(serve):
    Path("a.toml").write_text(
        'source = "-"\ncycle = 1\nprefix = "\\u0002"\nsuffix = \'\\n\'\nno-read = "?"\n'
    )
    assert serve("--config", "a.toml").client().ask(b"TRIGGER\n") == b"\x02?\n"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("\ncolour = 1", "a.toml, line 2: unknown key 'colour'"),
        ("full_ascii = true", "unknown key 'full_ascii'; write 'full-ascii'"),
        ("listen = 9004", "unknown key 'listen'"),
        ('config = "a.toml"', "unknown key 'config'"),
        ("[watch]\nonce = true", "unknown key 'watch'"),
        ('once = "false"', "line 1: once: it must be true or false"),
        ("charset = 1.10", "charset: it must be text"),
        ("forget = 1.5", "forget: '1.5' is not a whole number"),
        ("check = true", "check: it takes a value"),
        ("check = strip", "a.toml, line 1: "),
        ("confirm = 0", "confirm (a.toml, line 1) is 0"),
        ("forget = 12:00:00", "forget must be text, a number"),
    ],
)
def test_a_fault_in_a_config_file_is_named_with_its_line(text, cause):
    Path("a.toml").write_text(text)
    status, _, errors = run("watch", "--config", "a.toml", "-")
    assert status == 2
    assert cause in errors


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("watch --no-read-after -1 -", "--no-read-after is -1 ms"),
        ("watch --for -1 -", "--for is -1 ms"),
        ("watch --first-retry 0 -", "--first-retry must be positive and at most --longest-retry"),
        ("read --length 5:3 -", "MIN of --length 5 is more than MAX of --length 3"),
        ("read --format vin --full-ascii -", "--full-ascii contradicts --format vin"),
        ("read --pattern ( -", "--pattern '(', at position 1"),
        ("make a -o a.png", "--full-ascii has the rest"),
    ],
)
def test_an_error_names_the_flag(arguments, cause):
    status, _, errors = run(*arguments.split())
    assert status == 2
    assert cause in errors


def test_a_refusal_names_the_text_and_the_rule_and_a_range_draws_a_warning():
    Path("a.png").write_bytes(encoded(shot("123")))
    assert run("read", "--charset", "0-9", "a.png") == (
        1,
        "",
        "scan39: warning: --charset takes '0-9' as three characters; for a range use --pattern '[0-9]+'\n"
        "scan39: a.png: read, but refused by --charset: 123\n",
    )
    assert "no read (refused): 123, by --data-check" in run("watch", "--data-check", "luhn", "a.png")[2]
    (unread,) = json.loads(run("read", "--json", "--format", "lto", "a.png")[1])["unread"]
    assert (unread["text"], unread["rule"]) == ("123", "format")


def test_the_samples_read_other_barcodes_once_with_zxing():
    shows = []
    for symbology, text, angle in [
        ("CODE128", "Parcel 7", 20),
        ("CODE39", "OWN", 0),
        ("EANX", "590123412345", 200),
    ]:
        subprocess.run(
            ["zint", "-b", symbology, "-d", text, "--scale=1.5", "-w", "14", "-o", "one.png"], check=True
        )
        frame = Image.new("L", (640, 480), 255)
        frame.paste(Image.open("one.png").convert("L"), (70, 150))
        shows.append(np.asarray(frame.rotate(angle, Image.Resampling.BICUBIC, fillcolor=255)))
    clip = save_clip(*shows)
    expected = "]C0 Parcel 7\n]A0 OWN\n]E0 5901234123457\n"
    assert run(clip, program="scan39-with-zxing")[1] == expected
    python = subprocess.check_output([sys.executable, ROOT / "samples/python/with_zxing.py", clip], text=True)
    assert python.replace("'", "") == expected
    assert run("watch", clip)[2].count("no read (other symbology)") == 2
    assert "no read" not in run("watch", "--ignore-others", clip)[2]
