"""The camera and the node are processes of their own, and the test is the subscriber."""

import itertools
import json
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
import rclpy
from ament_index_python import get_package_prefix
from diagnostic_msgs.msg import DiagnosticArray
from scan39_msgs.msg import Labels
from sensor_msgs.msg import Image
from std_msgs.msg import String

NODE = Path(get_package_prefix("scan39_ros")) / "lib/scan39_ros/barcode_reader"
PATIENCE = 60
namespaces = (f"/robot{number}" for number in itertools.count())


class Robot:
    def __init__(self, folder):
        self.folder = folder
        self.namespace = next(namespaces)
        self.node = rclpy.create_node("test", namespace=self.namespace)
        self.processes = []
        self.stamp = 1_700_000_000 * 10**9
        self.barcodes, self.labels, self.annotated, self.diagnostics = [], [], [], []
        self.node.create_subscription(String, "barcode", lambda text: self.barcodes.append(text.data), 1000)
        self.node.create_subscription(Labels, "labels", self.labels.append, 1000)
        self.node.create_subscription(Image, "annotated", self.annotated.append, 10)
        self.node.create_subscription(DiagnosticArray, "/diagnostics", self.diagnostics.append, 10)

    def spawn(self, program, *arguments, **pipes):
        command = [sys.executable, program, "--ros-args", "-r", f"__ns:={self.namespace}", *arguments]
        self.processes.append(subprocess.Popen(command, text=True, **pipes))
        return self.processes[-1]

    def spawn_reader(self, parameters, **pipes):
        words = [
            word for name, value in parameters.items() for word in ("-p", f"{name}:={json.dumps(value)}")
        ]
        return self.spawn(NODE, "-r", "image:=camera/image_raw", *words, **pipes)

    def start(self, **parameters):
        """Returns when a frame has gone all the way, so that nothing after it is lost to discovery."""
        self.reader = self.spawn_reader(parameters)
        self.camera = self.spawn(
            Path(__file__).with_name("camera.py"), stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        blank = self.save(b"P5 480 360 255\n" + bytes(480 * 360))
        kind = {"format": "pgm"} if parameters.get("image_transport") == "compressed" else self.pgm(blank)
        self.wait_for(lambda: self.node.count_publishers("barcode") > 0 and self.status())

        def answered():
            self.send(**{"file": blank, **kind})
            return self.labels

        self.wait_for(answered, pause=0.2)

    def save(self, data):
        (self.folder / "frame").write_bytes(data)
        return self.folder / "frame"

    @staticmethod
    def pgm(path):
        header = path.read_bytes().split(b"\n", 1)[0]
        width, height = map(int, header.split()[1:3])
        sizes = {"width": width, "height": height, "step": width}
        return {"file": path, "skip": len(header) + 1, "encoding": "mono8", **sizes}

    def send(self, after=1 / 30, **members):
        self.stamp += round(after * 1e9)
        print(json.dumps({"stamp": self.stamp, **members}, default=str), file=self.camera.stdin, flush=True)
        assert self.camera.stdout.readline(), "the camera has ended"

    def show(self, **members):
        """Sends a frame, and returns its labels."""
        self.send(**members)
        return self.wait_for_last_frame().labels

    def wait_for_last_frame(self):
        def is_last(header):
            return header.stamp.sec * 10**9 + header.stamp.nanosec == self.stamp

        self.wait_for(lambda: is_last(self.labels[-1].header))
        return self.labels[-1]

    def status(self):
        own = [
            one
            for array in self.diagnostics
            for one in array.status
            if one.name.startswith(self.namespace + "/")
        ]
        return own[-1] if own else None

    def wait_for(self, condition, pause=0.05):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, f"it did not happen; the diagnostics say {self.status()}"
            assert self.reader.poll() is None, "the node has ended"
            rclpy.spin_once(self.node, timeout_sec=pause)

    def stop(self):
        """Ctrl-C must end the node without a complaint."""
        self.reader.send_signal(signal.SIGINT)
        assert self.reader.wait(PATIENCE) == 0


@pytest.fixture(scope="session")
def ros():
    rclpy.init()
    yield
    rclpy.shutdown()


@pytest.fixture
def robot(ros, tmp_path):
    robot = Robot(tmp_path)
    yield robot
    for process in robot.processes:
        process.kill()
        process.wait()
    robot.node.destroy_node()
