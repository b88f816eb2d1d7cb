"""The topic `symbol` of zbar_ros, for robots that have its message installed."""

from collections.abc import Sequence

from rclpy.node import Node

import scan39

try:
    from vision_msgs.msg import Point2D
    from zbar_ros_interfaces.msg import Symbol
except ImportError:
    Symbol = None


class SymbolPublisher:
    """Does nothing where zbar_ros_interfaces is missing, since nobody can then subscribe."""

    def __init__(self, node: Node) -> None:
        self._publisher = None if Symbol is None else node.create_publisher(Symbol, "symbol", 1000)

    def publish(self, text: str, corners: Sequence[scan39.Point]) -> None:
        if self._publisher is not None:
            self._publisher.publish(Symbol(data=text, points=[Point2D(x=x, y=y) for x, y in corners]))
