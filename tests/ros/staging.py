"""A label of 0.1 m before a camera of known calibration."""

import cv2
import numpy as np

import scan39

MATRIX = np.array([[900.0, 0, 470], [0, 900, 280], [0, 0, 1]])
LENGTH = 0.1


def photograph(rotation_vector, centre):
    """Return the picture, the label's axes and the height of its bars. Unturned, it faces us."""
    artwork = scan39.make("POSE", unit="px", narrow=8, height=200, quiet_zone=100, human_readable=False)
    printed = np.pad(scan39.to_bitmap(artwork), 60, constant_values=255)
    rows, columns = np.nonzero(printed < 128)
    metres = LENGTH / (np.ptp(columns) + 1)
    middle = (columns.min() + columns.max()) / 2
    on_label = np.array([[metres, 0, -metres * middle], [0, -metres, metres * rows.mean()], [0, 0, 1]])
    axes = cv2.Rodrigues(np.array(rotation_vector))[0] @ np.diag([1, -1, -1])
    homography = MATRIX @ np.column_stack([axes[:, 0], axes[:, 1], centre]) @ on_label
    picture = cv2.warpPerspective(
        cv2.GaussianBlur(printed, (0, 0), 1.5), homography, (960, 540), borderValue=120
    )
    return picture, axes, float(metres * artwork.height)


def errors(pose, axes, centre):
    """Return by how many degrees the pose is turned, and by how many per cent of its distance it is moved."""
    axis = np.array([pose.orientation.x, pose.orientation.y, pose.orientation.z])
    found = cv2.Rodrigues(axis / np.linalg.norm(axis) * 2 * np.arccos(pose.orientation.w))[0]
    shift = np.subtract([pose.position.x, pose.position.y, pose.position.z], centre)
    degrees = np.degrees(np.linalg.norm(cv2.Rodrigues(found.T @ axes)[0]))
    return degrees, 100 * np.linalg.norm(shift) / np.linalg.norm(centre)
