"""Sources on a network other than cameras of RTSP and Motion JPEG, all on loopback."""

import json
import socket
import subprocess
import threading
import time
from contextlib import contextmanager, suppress
from functools import partial
from http.server import BaseHTTPRequestHandler, SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from conftest import run
from PIL import Image

H264 = ["-pix_fmt", "yuv420p", "-c:v", "libx264", "-preset", "ultrafast", "-g", "10"]


def ffmpeg_showing(texts, seconds_each):
    for index, text in enumerate(texts):
        run("make", "--unit", "px", "-x", "2", "-o", "label.png", text)
        frame = Image.new("L", (400, 160), 255)
        frame.paste(Image.open("label.png"), (20, 20))
        frame.save(f"f{index}.png")
    return [
        "ffmpeg",
        "-nostdin",
        "-v",
        "error",
        "-r",
        f"1/{seconds_each}",
        "-i",
        "f%d.png",
        "-vf",
        "fps=10",
        *H264,
    ]


@contextmanager
def serving(handler):
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def watch(*arguments):
    """The texts of messages, and the names of other events."""
    status, output, errors = run("watch", "--json", *arguments)
    assert status == 0, errors
    events = [event for event in map(json.loads, output.splitlines()) if event["event"] != "confirmed"]
    return [event["text"] if event["event"] == "message" else event["event"] for event in events]


@pytest.mark.parametrize(("states_size", "seconds"), [(True, 0), (False, 0), (False, 4)])
def test_a_file_without_a_length_is_read_once(states_size, seconds):
    subprocess.run([*ffmpeg_showing(["ONE", "TWO"], 2), "a.h264"], check=True)
    video = Path("a.h264").read_bytes()
    # Filler makes FFmpeg pass on each frame without waiting for more bytes.
    frames = [
        b"\0\0\0\1" + unit + b"\0\0\1\x0c" + b"\xff" * 4000 + b"\x80" for unit in video.split(b"\0\0\0\1")[1:]
    ]

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            if states_size:
                self.send_header("Content-Length", str(sum(map(len, frames))))
            self.end_headers()
            with suppress(OSError):
                for frame in frames:
                    self.wfile.write(frame)
                    time.sleep(seconds / len(frames))

    with serving(Handler) as url:
        events = watch(f"{url}/a.h264")
    assert [event for event in events if event.isupper()] == ["ONE", "TWO"]
    assert seconds or not any("source" in event for event in events)


@pytest.mark.parametrize("breaks", [False, True])
def test_live_hls_gives_each_label_once(breaks):
    subprocess.run(
        [*ffmpeg_showing(["ONE", "TWO", "THREE"], 3), "-hls_time", "2", "-hls_list_size", "0", "a.m3u8"],
        check=True,
    )
    head, *segments = Path("a.m3u8").read_text().split("#EXTINF")
    start, failures = time.monotonic(), [1] if breaks else []

    class Handler(SimpleHTTPRequestHandler):
        def do_GET(self):
            count = 2 + int((time.monotonic() - start) / 2)
            if self.path.endswith("m3u8") and count > 3 and failures and failures.pop():
                self.send_error(503)
                return
            Path("live.m3u8").write_text(
                "#EXTINF".join([head, *segments[:count]]).replace(
                    "ENDLIST", "ENDLIST" if count > 6 else "NOTHING"
                )
            )
            super().do_GET()

    with serving(partial(Handler, directory=Path.cwd())) as url:
        events = watch("--timeout", "1000", f"{url}/live.m3u8")
    assert [event for event in events if event.isupper()] == ["ONE", "TWO", "THREE"]
    assert breaks or not any("source" in event for event in events[: events.index("THREE")])


def test_finished_dash_is_read_as_a_file():
    subprocess.run([*ffmpeg_showing(["ONE", "TWO"], 2), "-seg_duration", "1", "a.mpd"], check=True)
    with serving(partial(SimpleHTTPRequestHandler, directory=Path.cwd())) as url:
        events = watch(f"{url}/a.mpd")
    assert [event for event in events if event != "lost"] == ["ONE", "TWO", "summary"]


def test_an_sdp_file_is_a_live_source():
    with socket.socket(type=socket.SOCK_DGRAM) as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1] // 2 * 2
    Path("camera.sdp").write_text(
        f"v=0\no=- 0 0 IN IP4 127.0.0.1\ns=Camera\nc=IN IP4 127.0.0.1\nt=0 0\nm=video {port} RTP/AVP 96\n"
        "a=rtpmap:96 H264/90000\na=fmtp:96 packetization-mode=1\n"
    )
    ffmpeg_showing(["RTP"], 1)
    command = ["ffmpeg", "-nostdin", "-v", "error", "-re", "-loop", "1", "-i", "f0.png", *H264]
    with subprocess.Popen(
        [*command, "-f", "rtp", f"rtp://127.0.0.1:{port}"], stdout=subprocess.DEVNULL
    ) as sender:
        try:
            _, output, errors = run("watch", "--json", "--once", "--timeout", "30000", "camera.sdp")
            assert '"text": "RTP"' in output, errors
            assert "latency_ms" in output, "only a live source has it"
        finally:
            sender.kill()
