"""Says once for each label where it was first seen: ros2 run scan39_ros barcode_reader, then run this."""

import contextlib

import rclpy
from rclpy.executors import ExternalShutdownException
from scan39_msgs.msg import Label, Labels

told: set[int] = set()


def on_labels(frame: Labels) -> None:
    confirmed = [label for label in frame.labels if label.state == Label.CONFIRMED]
    for label in confirmed:
        if label.id in told:
            continue
        told.add(label.id)
        if label.has_pose:
            at = label.pose.position
            place = f"({at.x:.2f}, {at.y:.2f}, {at.z:.2f}) m in {frame.header.frame_id}"
        else:
            place = f"pixel ({label.corners[0].x:.0f}, {label.corners[0].y:.0f})"
        print(f"{label.text!r} at {place}", flush=True)  # !r keeps control characters off the terminal.


rclpy.init()
node = rclpy.create_node("where")
node.create_subscription(Labels, "labels", on_labels, 10)
with contextlib.suppress(KeyboardInterrupt, ExternalShutdownException):
    rclpy.spin(node)
