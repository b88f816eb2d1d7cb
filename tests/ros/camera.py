"""A camera as a process of its own. Each line on standard input is a JSON object that describes a frame."""

import json
import sys
from pathlib import Path

import rclpy
from rclpy.qos import qos_profile_sensor_data
from sensor_msgs.msg import CompressedImage, Image

rclpy.init()
node = rclpy.create_node("camera")
raw = node.create_publisher(Image, "camera/image_raw", qos_profile_sensor_data)
compressed = node.create_publisher(CompressedImage, "camera/image_raw/compressed", qos_profile_sensor_data)
for line in sys.stdin:
    members = json.loads(line)
    path, skipped, nanoseconds = members.pop("file"), members.pop("skip", 0), members.pop("stamp")
    publisher, message = (
        (compressed, CompressedImage(**members)) if "format" in members else (raw, Image(**members))
    )
    message.header.frame_id = "lens"
    message.header.stamp.sec, message.header.stamp.nanosec = divmod(nanoseconds, 10**9)
    message.data.frombytes(Path(path).read_bytes()[skipped:])
    while publisher.get_subscription_count() == 0:
        rclpy.spin_once(node, timeout_sec=0.05)
    publisher.publish(message)
    print(flush=True)
