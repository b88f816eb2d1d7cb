"""The node barcode_reader: images in, messages and labels out."""

import math
import sys
import time
from collections.abc import Sequence

import rclpy
from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import Point32
from rclpy.exceptions import ParameterException
from rclpy.executors import ExternalShutdownException
from rclpy.node import Node
from rclpy.qos import QoSProfile, ReliabilityPolicy
from scan39_msgs.msg import Cycle, Label, Labels
from sensor_msgs.msg import CameraInfo, CompressedImage, Image, RegionOfInterest
from std_msgs.msg import Bool, Empty, String, UInt64

import scan39
from scan39_ros import images
from scan39_ros.health import Health
from scan39_ros.parameters import declare, declare_options
from scan39_ros.pose import Camera, pose_of
from scan39_ros.zbar import SymbolPublisher

# The sensor-data profile with room for one: a newer frame replaces the one that waits to be decoded.
NEWEST = QoSProfile(depth=1, reliability=ReliabilityPolicy.BEST_EFFORT)
STATES = {"unread": Label.UNREAD, "pending": Label.PENDING, "confirmed": Label.CONFIRMED}


def as_ros_text(text: str) -> str:
    """A NUL would cut the text short. No label can hold the symbol that stands for it."""
    return text.replace("\0", "\N{SYMBOL FOR NULL}")


def centre_and_angle(corners: Sequence[scan39.Point]) -> tuple[Point32, float]:
    """As a Symbol has them, for labels that have none yet."""
    x, y = (sum(each) / 4 for each in zip(*corners, strict=True))
    right, down = (b + c - a - d for a, b, c, d in zip(*corners, strict=True))
    return Point32(x=x, y=y), (math.degrees(math.atan2(down, right)) + 360) % 360


class BarcodeReader(Node):
    """Raises ValueError or ParameterException for a parameter that cannot be right."""

    def __init__(self) -> None:
        super().__init__("barcode_reader")
        options = declare_options(self)
        self._decoder = scan39.StreamDecoder(**options)
        transport = declare(
            self, "image_transport", "raw", "Which of the camera's topics is read", "raw, compressed"
        )
        self._length = declare(self, "label_length", 0.0, "Metres over all bars; 0 gives no poses")
        self._height = declare(self, "label_height", 0.0, "Of the bars in metres, or 0; it steadies poses")
        self._rectified = declare(
            self, "rectified", False, "The images are rectified, so CameraInfo's P applies"
        )
        annotate = declare(self, "annotate", False, "Publish each frame with its labels drawn on it")
        if transport not in ("raw", "compressed"):
            raise ValueError(f"unknown image_transport {transport!r}: use raw or compressed")
        for name, metres in (("label_length", self._length), ("label_height", self._height)):
            if not 0 <= metres < math.inf:
                raise ValueError(f"{name} is {metres}, and must be a length in metres")
        self._needs_colour = annotate or options["channel"] != "luma"

        # One frame may confirm a whole shelf of labels.
        self._barcodes = self.create_publisher(String, "barcode", 1000)
        self._symbols = SymbolPublisher(self)
        self._labels = self.create_publisher(Labels, "labels", 10)
        self._annotated = self.create_publisher(Image, "annotated", 1) if annotate else None
        self._diagnostics = self.create_publisher(DiagnosticArray, "/diagnostics", 1)

        topic = self.resolve_topic_name("image") + ("" if transport == "raw" else "/compressed")
        self._health = Health(self.get_fully_qualified_name(), topic)
        self._camera: Camera | str = "no CameraInfo has come"
        self._roi: tuple[int, int, int, int] | None = None
        # Pixels, by the id of each confirmed label that is not yet lost.
        self._element_sizes: dict[int, float] = {}
        self.create_subscription(RegionOfInterest, "roi", self._on_roi, 1)
        self.create_subscription(
            Image if transport == "raw" else CompressedImage, topic, self._on_image, NEWEST
        )
        if self._length > 0:
            self.create_subscription(CameraInfo, "camera_info", self._on_camera_info, NEWEST)
        self.create_timer(1.0, self._publish_diagnostics)
        self.create_subscription(Bool, "pause", self._on_pause, 10)
        self.create_subscription(Empty, "reset", lambda _: self._decoder.reset(), 10)
        if options["cycle"] > 0:
            self._cycles = self.create_publisher(Cycle, "cycle", 1000)
            self.create_subscription(UInt64, "trigger", self._on_trigger, 1000)
            self.create_subscription(Empty, "end_cycle", lambda _: self._tell(self._decoder.end_cycle()), 10)
            # The decoder knows the time only from frames, and a camera may send none.
            self._time_limit = self.create_timer(options["cycle"] / 1000, self._on_time_limit)
            self._time_limit.cancel()

    def _on_pause(self, pause: Bool) -> None:
        (self._decoder.pause if pause.data else self._decoder.resume)()

    def _on_trigger(self, token: UInt64) -> None:
        self._tell(self._decoder.trigger(token.data))
        self._time_limit.reset()

    def _on_time_limit(self) -> None:
        self._tell(self._decoder.end_cycle(), end="time_limit")

    def _on_image(self, message: Image | CompressedImage) -> None:
        start = time.monotonic()
        header = message.header
        try:
            image = images.unpack(message, self._needs_colour)
            seconds = header.stamp.sec + header.stamp.nanosec * 1e-9
            result = self._decoder.push(images.view(image), seconds, roi=self._roi)
        except (ValueError, TypeError) as error:  # The second is for a size that no int holds.
            self._health.note_frame(header.frame_id, time.monotonic() - start, str(error))
            self.get_logger().error(f"A frame was left out: {error}", throttle_duration_sec=5)
            return
        self._tell(result)
        camera = self._camera_for(image)
        labels = [self._describe(label, camera) for label in result.labels]
        self._labels.publish(Labels(header=header, width=result.width, height=result.height, labels=labels))
        if self._annotated is not None and self._annotated.get_subscription_count() > 0:
            self._annotated.publish(images.annotated(image, result.labels))
        self._health.note_frame(header.frame_id, time.monotonic() - start)

    def _tell(self, result: scan39.StreamResult, end: str = "") -> None:
        for event in result.events:
            if event.kind == "message":
                self._barcodes.publish(String(data=as_ros_text(event.text)))
                self._symbols.publish(as_ros_text(event.text), event.corners)
                self._health.totals["messages"] += 1
            elif event.kind == "no_read":
                self._health.totals["no_reads"] += 1
            elif event.kind == "confirmed":
                self._element_sizes[event.label_id] = event.element_size
            elif event.kind == "lost":
                self._element_sizes.pop(event.label_id, None)
        if cycle := result.cycle:
            self._time_limit.cancel()
            texts = [as_ros_text(message.text) for message in cycle.messages]
            hint = cycle.no_read.hint if cycle.no_read else ""
            self._cycles.publish(
                Cycle(token=cycle.token, texts=texts, hint=hint, end=end or cycle.end, frames=cycle.frames)
            )

    def _on_roi(self, part: RegionOfInterest) -> None:
        rectangle = (part.x_offset, part.y_offset, part.width, part.height)
        self._roi = rectangle if any(rectangle) else None

    def _on_camera_info(self, info: CameraInfo) -> None:
        try:
            self._camera = Camera(info, self._rectified)
        except ValueError as error:
            self._camera = str(error)

    def _camera_for(self, image: Image) -> Camera | None:
        """The calibration if poses are wanted and it suits the image. The diagnostics say why it does not."""
        if self._length == 0:
            return None
        if isinstance(self._camera, str):
            self._health.pose_fault = self._camera
        else:
            self._health.pose_fault = self._camera.size_fault(image.width, image.height)
            if not self._health.pose_fault:
                return self._camera
        return None

    def _describe(self, label: scan39.Label, camera: Camera | None) -> Label:
        centre, angle = centre_and_angle(label.corners)
        message = Label(
            id=label.id,
            state=STATES[label.state],
            text=as_ros_text(label.text),
            hint=label.hint if label.state == "unread" else "",
            corners=[Point32(x=x, y=y) for x, y in label.corners],
            centre=centre,
            angle=angle,
            element_size=self._element_sizes.get(label.id, 0.0),
            velocity=Point32(x=label.velocity.x, y=label.velocity.y),
        )
        if camera and label.state == "confirmed":
            pose = pose_of(camera.rays(label.corners), self._length, self._height)
            if pose is not None:
                message.has_pose, message.pose = True, pose
        return message

    def _publish_diagnostics(self) -> None:
        diagnostics = DiagnosticArray(status=[self._health.report()])
        diagnostics.header.stamp = self.get_clock().now().to_msg()
        self._diagnostics.publish(diagnostics)


def main() -> int:
    rclpy.init()
    try:
        node = BarcodeReader()
    except (ValueError, ParameterException) as error:
        print(f"barcode_reader: {error}", file=sys.stderr)
        return 2
    try:
        rclpy.spin(node)
    except (KeyboardInterrupt, ExternalShutdownException):
        pass
    except Exception:
        if rclpy.ok():  # Otherwise a signal has ended ROS under a callback that was still publishing.
            raise
    rclpy.try_shutdown()
    return 0
