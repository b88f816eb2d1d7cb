import os
import signal
import subprocess
import sys
import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import cv2
import numpy as np
from pictures import EMPTY, label, shot
from PIL import Image
from rosbags.rosbag2 import Writer
from rosbags.typesys import Stores, get_typestore

SAMPLES = Path(__file__).parents[2] / "samples" / "python"


def run(sample, *arguments):
    command = [sys.executable, SAMPLES / sample, *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=300, check=False)


def test_read(tmp_path):
    Image.fromarray(label("HELLO")).save(tmp_path / "hello.png")
    assert run("read.py", tmp_path / "hello.png").stdout == "HELLO\n"
    missing = run("read.py", tmp_path / "missing.png")
    assert missing.returncode != 0
    assert "No such file" in missing.stderr


def test_watch_works_beside_opencv_python(tmp_path):
    path = str(tmp_path / "clip.avi")
    video = cv2.VideoWriter(path, cv2.VideoWriter.fourcc(*"MJPG"), 25, EMPTY.shape[::-1], isColor=False)
    for frame in [shot("ONE")] * 5 + [EMPTY] * 20 + [shot("TWO")] * 5:
        video.write(frame)
    video.release()
    assert run("watch.py", path).stdout == "0.040 ONE\n1.040 TWO\n"


def test_dask_reads_the_rest_of_an_archive_with_a_broken_file(tmp_path):
    paths = [tmp_path / f"{number}.png" for number in range(6)]
    for path in paths:
        Image.fromarray(label(f"PAGE {path.stem}")).save(path)
    (tmp_path / "broken.png").touch()
    result = run("dask_archive.py", tmp_path / "broken.png", *paths)
    assert result.stdout.splitlines() == [f"{path}: PAGE {path.stem}" for path in paths]
    assert "broken.png: cannot identify" in result.stderr
    assert result.returncode == 2


def write_bag(path, cameras):
    """Three frames from each camera, a tenth of a second apart, in rows with padding."""
    store = get_typestore(Stores.LATEST)
    image, header, time = (
        store.types[name]
        for name in ("sensor_msgs/msg/Image", "std_msgs/msg/Header", "builtin_interfaces/msg/Time")
    )
    with Writer(path, version=9) as bag:
        for topic, (encoding, pixels) in cameras.items():
            connection = bag.add_connection(topic, image.__msgtype__, typestore=store)
            rows = np.pad(pixels.reshape(len(pixels), -1).view(np.uint8), ((0, 0), (0, 8)))
            big_endian = pixels.dtype.byteorder == ">"
            for index in range(3):
                stamp = header(time(1_700_000_000, index * 100_000_000), "camera")
                message = image(stamp, *pixels.shape[:2], encoding, big_endian, rows.shape[1], rows.ravel())
                bag.write(connection, index, store.serialize_cdr(message, image.__msgtype__))


def test_ros_bag(tmp_path):
    cameras = {
        "/mono": ("mono8", shot("MONO")),
        "/colour": ("bgr8", np.dstack([shot("COLOUR")] * 3)),
        "/deep": ("mono16", (shot("DEEP").astype(np.uint16) << 8).astype(">u2")),
        "/depth": ("32FC1", EMPTY.astype(np.float32)),
    }
    write_bag(tmp_path / "bag", cameras)
    result = run("ros_bag.py", tmp_path / "bag")
    assert sorted(result.stdout.splitlines()) == [
        "1700000000.100000 /colour COLOUR",
        "1700000000.100000 /deep DEEP",
        "1700000000.100000 /mono MONO",
    ]
    assert "/depth: unknown pixel format '32FC1'" in result.stderr


def test_camera_outlasts_an_outage_and_prints_a_label_once():
    visits = iter([["ONE"], ["ONE"], ["TWO"]])

    class Camera(BaseHTTPRequestHandler):
        def do_GET(self):
            self.wfile.write(b"HTTP/1.0 200 OK\r\nContent-Type: multipart/x-mixed-replace;boundary=b\r\n\r\n")
            for text in next(visits, []) * 40:
                jpeg = cv2.imencode(".jpg", shot(text))[1].tobytes()
                head = b"--b\r\nContent-Type: image/jpeg\r\nContent-Length: %d\r\n\r\n" % len(jpeg)
                self.wfile.write(head + jpeg + b"\r\n")
                time.sleep(0.02)

    with HTTPServer(("127.0.0.1", 0), Camera) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        command = [sys.executable, SAMPLES / "camera.py", f"http://127.0.0.1:{server.server_port}/"]
        with subprocess.Popen(
            ["timeout", "120", *command], stdout=subprocess.PIPE, text=True, env={"PATH": os.environ["PATH"]}
        ) as watcher:
            lines = [watcher.stdout.readline(), watcher.stdout.readline()]
            watcher.send_signal(signal.SIGINT)
        server.shutdown()
    assert lines == ["ONE\n", "TWO\n"]
