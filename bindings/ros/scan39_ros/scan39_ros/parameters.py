"""scan39's options as ROS parameters."""

from typing import Any

from rcl_interfaces.msg import ParameterDescriptor
from rclpy.node import Node

import scan39

# As in sensor_msgs/RegionOfInterest.
WHOLE_FRAME = [0, 0, 0, 0]


def declare(node: Node, name: str, preset: object, description: str, constraints: str = "") -> Any:
    """Return the value of a new parameter, which is fixed once the node runs."""
    descriptor = ParameterDescriptor(
        description=description, additional_constraints=constraints, read_only=True
    )
    return node.declare_parameter(name, preset, descriptor).value


def declare_options(node: Node) -> dict[str, Any]:
    """Return the keyword arguments for a StreamDecoder, which checks their ranges."""
    options = {}
    for option in scan39.describe_options():
        if not option.group:
            continue
        preset: Any = option.preset
        constraints = ", ".join(option.choices)
        if option.type in ("int", "float"):
            preset = int(preset) if option.type == "int" else preset
            constraints = f"from {option.least:.10g} to {option.most:.10g} {option.unit}".rstrip()
        elif option.type == "rect":
            preset, constraints = WHOLE_FRAME, "four zeros are the whole frame"
        value = declare(node, option.name, preset, option.help, constraints)
        if option.type == "rect":
            value = None if list(value) == WHOLE_FRAME else tuple(value)
        options[option.name] = value
    return options
