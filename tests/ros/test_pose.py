import cv2
import numpy as np
import pytest
import staging
from sensor_msgs.msg import CameraInfo, RegionOfInterest

import scan39
from scan39_ros.pose import Camera, pose_of

MATRIX = np.array([[800.0, 0, 640], [0, 810, 360], [0, 0, 1]])
CORNERS = np.array([[[-0.05, 0.01, 0], [0.05, 0.01, 0], [0.05, -0.01, 0], [-0.05, -0.01, 0]]])
TURN = np.array([2.8, 0.3, -0.5])
CENTRE = np.array([0.15, -0.08, 0.5])


def info(**members):
    return CameraInfo(**{"width": 1280, "height": 720, "k": MATRIX.ravel(), **members})


def assert_finds_the_label(camera, pixels):
    pose = pose_of(camera.rays(pixels.reshape(4, 2)), 0.1)
    assert [pose.position.x, pose.position.y, pose.position.z] == pytest.approx(CENTRE, abs=1e-3)
    angle = np.linalg.norm(TURN)
    turn = pose.orientation
    expected = [*(TURN / angle * np.sin(angle / 2)), np.cos(angle / 2)]
    assert [turn.x, turn.y, turn.z, turn.w] == pytest.approx(expected, abs=5e-3)


@pytest.mark.parametrize(
    ("model", "distortion", "project"),
    [
        ("plumb_bob", [-0.25, 0.08, 0.001, -0.002, 0.0], cv2.projectPoints),
        ("equidistant", [0.05, -0.01, 0.0, 0.0], cv2.fisheye.projectPoints),
    ],
)
def test_distortion_is_undone(model, distortion, project):
    pixels = project(CORNERS, TURN, CENTRE, MATRIX, np.array(distortion))[0] + 0.5
    assert_finds_the_label(Camera(info(distortion_model=model, d=distortion), rectified=False), pixels)


def test_a_rectified_binned_part_of_the_sensor():
    part = RegionOfInterest(x_offset=400, y_offset=100, width=800, height=400)
    projection = np.column_stack([MATRIX, np.zeros(3)]).ravel()
    camera = Camera(
        info(k=np.eye(3).ravel(), d=[0.5] * 5, p=projection, binning_x=2, binning_y=2, roi=part), True
    )
    assert camera.size_fault(400, 200) == ""
    assert_finds_the_label(
        camera, (cv2.projectPoints(CORNERS, TURN, CENTRE, MATRIX, None)[0] + 0.5 - [400, 100]) / 2
    )


def test_what_is_no_calibration_is_refused():
    with pytest.raises(ValueError, match="not calibrated"):
        Camera(CameraInfo(), rectified=False)
    with pytest.raises(ValueError, match="unknown distortion"):
        Camera(info(distortion_model="mystery", d=[0.1]), rectified=False)


def test_typical_errors_on_drawn_labels():
    random = np.random.default_rng(39)
    camera = Camera(info(k=staging.MATRIX.ravel()), rectified=False)
    errors = []
    for _ in range(100):
        centre = random.uniform([-0.03, -0.03, 0.3], [0.03, 0.03, 0.45])
        picture, axes, height = staging.photograph(random.uniform([-0.5, -0.5, -1], [0.5, 0.5, 1]), centre)
        (symbol,) = scan39.read(picture)
        poses = [pose_of(camera.rays(symbol.corners), staging.LENGTH, known) for known in (0, height)]
        errors.append([staging.errors(pose, axes, centre) for pose in poses])
    print("Degrees and per cent, without and with the height: medians, then 90th percentiles")
    print(np.percentile(errors, [50, 90], axis=0).round(1).tolist())
    assert np.all(np.median(errors, axis=0) < [[12, 3], [5, 2]])
