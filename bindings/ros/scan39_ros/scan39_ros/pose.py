"""Where a label of known length lies before a calibrated camera."""

from collections.abc import Sequence

import cv2
import numpy as np
from geometry_msgs.msg import Point, Pose, Quaternion
from numpy.typing import NDArray
from sensor_msgs.msg import CameraInfo

# The corners in their order, on a label of length and height 1, with y towards its top.
UNIT_LABEL = np.array([[-0.5, 0.5], [0.5, 0.5], [0.5, -0.5], [-0.5, -0.5]], np.float32)


class Camera:
    """Turns pixels into rays. Raises ValueError for a CameraInfo that cannot do so."""

    def __init__(self, info: CameraInfo, rectified: bool) -> None:
        self._matrix = np.reshape(info.p, (3, 4))[:, :3] if rectified else np.reshape(info.k, (3, 3))
        if not (np.isfinite(self._matrix).all() and self._matrix[0, 0] > 0 and self._matrix[1, 1] > 0):
            raise ValueError("the camera is not calibrated")
        self._distortion = np.array([] if rectified else info.d, np.float64)
        self._is_fisheye = not rectified and info.distortion_model == "equidistant"
        counts = {"plumb_bob": (4, 5), "rational_polynomial": (8, 12, 14), "equidistant": (4,)}
        if not self._distortion.any():
            self._distortion = np.zeros(4)
        elif self._distortion.size not in counts.get(info.distortion_model, ()):
            raise ValueError(f"unknown distortion: {info.distortion_model!r} with {len(info.d)} coefficients")
        self._binning = np.maximum([info.binning_x, info.binning_y], 1)
        self._offset = np.array([info.roi.x_offset, info.roi.y_offset])
        self._size = [info.roi.width or info.width, info.roi.height or info.height] // self._binning

    def size_fault(self, width: int, height: int) -> str:
        """Return why the calibration does not suit images of this size, or nothing."""
        if [width, height] == self._size.tolist():
            return ""
        return f"CameraInfo is for {self._size[0]} x {self._size[1]} pixels, not {width} x {height}"

    def rays(self, pixels: Sequence[Sequence[float]]) -> NDArray[np.float64]:
        """Return x / z and y / z for each. A calibration counts from the middle of the first pixel."""
        on_sensor = (np.array(pixels, np.float64) * self._binning + self._offset - 0.5).reshape(-1, 1, 2)
        undistort = cv2.fisheye.undistortPoints if self._is_fisheye else cv2.undistortPoints
        return np.reshape(undistort(on_sensor, np.array(self._matrix), self._distortion), (-1, 2))


def pose_of(rays: NDArray[np.float64], length: float, height: float = 0) -> Pose | None:
    """Return the pose of the rectangle that has its corners on these rays. A height of 0 is not known."""
    # Up to one scale, the homography's columns are the label's two sides and its centre.
    along, up, centre = cv2.getPerspectiveTransform(UNIT_LABEL, rays.astype(np.float32)).T
    normal = np.cross(along, up)
    if not np.linalg.norm(normal) > 0:
        return None
    centre = centre * length / np.linalg.norm(along)
    axes = np.column_stack([along, np.cross(normal, along), normal])
    turn = cv2.Rodrigues(axes / np.linalg.norm(axes, axis=0))[0]
    if height > 0:  # Then the foreshortening shows the tilt too.
        corners = np.column_stack([UNIT_LABEL * [length, height], np.zeros(4)])
        _, turn, centre = cv2.solvePnP(corners, rays, np.eye(3), None, turn, centre.reshape(3, 1), True)
    (x, y, z), turn = centre.ravel(), turn.ravel()
    angle = np.linalg.norm(turn)
    qx, qy, qz = turn * np.sinc(angle / (2 * np.pi)) / 2  # sin(angle / 2) / angle, also at 0.
    orientation = Quaternion(x=float(qx), y=float(qy), z=float(qz), w=float(np.cos(angle / 2)))
    return Pose(position=Point(x=float(x), y=float(y), z=float(z)), orientation=orientation)
