"""Prints the labels that the cameras of a ROS 2 bag saw, with their stamps: ros_bag.py BAG."""

import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np
from rosbags.highlevel import AnyReader, AnyReaderError
from rosbags.typesys import Stores, get_typestore

import scan39


def frame_of(image: Any) -> scan39.FrameView:
    data = image.data
    if image.encoding in ("mono16", "16UC1") and image.is_bigendian != (sys.byteorder == "big"):
        data = data.view(np.uint16).byteswap()
    return scan39.FrameView(data, image.width, image.height, image.encoding, image.step)


def show(topic: str, result: scan39.StreamResult) -> None:
    for event in result.events:
        if event.kind == "message":
            print(f"{event.timestamp:.6f} {topic} {event.text}")


if len(sys.argv) != 2:
    sys.exit(__doc__)
decoders: dict[str, scan39.StreamDecoder] = defaultdict(scan39.StreamDecoder)
try:
    with AnyReader([Path(sys.argv[1])], default_typestore=get_typestore(Stores.LATEST)) as bag:
        for connection, _, serialised in bag.messages():
            if connection.msgtype != "sensor_msgs/msg/Image":
                continue
            image: Any = bag.deserialize(serialised, connection.msgtype)
            stamp = image.header.stamp.sec + image.header.stamp.nanosec / 1e9
            try:
                show(connection.topic, decoders[connection.topic].push(frame_of(image), stamp))
            except ValueError as error:  # A depth image, say: the other topics are still read.
                print(f"{connection.topic}: {error}", file=sys.stderr)
except (OSError, AnyReaderError) as error:
    sys.exit(f"{sys.argv[1]}: {error}")
for topic, decoder in decoders.items():
    show(topic, decoder.finish())
