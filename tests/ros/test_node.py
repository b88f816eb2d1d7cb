import signal
import subprocess
import xml.etree.ElementTree as ElementTree

import cv2
import numpy as np
import pytest
import rclpy
import staging
from ament_index_python import get_package_share_path
from diagnostic_msgs.msg import DiagnosticStatus
from rcl_interfaces.srv import ListParameters
from scan39_msgs.msg import Cycle, Label
from sensor_msgs.msg import CameraInfo, RegionOfInterest
from std_msgs.msg import Bool, Empty, UInt64
from zbar_ros_interfaces.msg import Symbol

import scan39
from ports import reference

STILL = reference.FOLDER / "stills/000.pgm"


def counts(robot):
    return {pair.key: pair.value for pair in robot.status().values}


def raw(robot, pixels, encoding, **more):
    sizes = {"height": pixels.shape[0], "width": pixels.shape[1], "step": pixels.strides[0]}
    return {"file": robot.save(pixels.tobytes()), "encoding": encoding, **sizes, **more}


def test_the_demo_gives_its_messages_labels_and_annotated_frames(robot):
    sample = robot.spawn(reference.ROOT / "samples/ros/where.py", stdout=subprocess.PIPE)
    robot.start(append=True, annotate=True)
    robot.wait_for(lambda: robot.node.count_subscribers("labels") == 2)
    texts = {}
    for number, path in enumerate(reference.DEMO_FRAMES):
        texts |= {
            label.id: label.text for label in robot.show(**robot.pgm(path)) if label.state == Label.CONFIRMED
        }
        if number == 70:
            robot.wait_for(lambda: robot.annotated and robot.annotated[-1].header == robot.labels[-1].header)
            picture = np.reshape(robot.annotated[-1].data, (540, 960, 3))
        del robot.annotated[:]
    robot.wait_for(lambda: counts(robot)["messages"] == "6" and len(robot.barcodes) >= 6)
    assert robot.barcodes == reference.DEMO_MESSAGES
    assert len(texts) == reference.DEMO_LABELS
    assert robot.labels[-1].header.frame_id == robot.status().hardware_id == "lens"

    cv2.imwrite(str(reference.ROOT / "build-ros/annotated.png"), picture)
    assert np.all(picture == (100, 220, 0), axis=2).sum() > 500
    assert [sample.stdout.readline().split(" at pixel")[0] for _ in texts] == list(map(repr, texts.values()))
    robot.stop()


def test_each_trigger_is_answered_and_the_node_can_be_paused(robot):
    cycles = []
    robot.node.create_subscription(Cycle, "cycle", cycles.append, 10)
    topics = {"trigger": UInt64, "end_cycle": Empty, "pause": Bool, "reset": Empty}
    publishers = {name: robot.node.create_publisher(kind, name, 10) for name, kind in topics.items()}
    robot.start(cycle=3000)
    robot.wait_for(lambda: all(each.get_subscription_count() for each in publishers.values()))
    robot.wait_for(lambda: robot.node.count_publishers("cycle"))
    text = reference.STILLS[0]["symbols"][0]["text"]

    def answer(token):
        count = len(cycles)
        publishers["trigger"].publish(UInt64(data=token))
        robot.wait_for(lambda: len(cycles) > count or robot.show(**robot.pgm(STILL), after=0.001) is None)
        return cycles[-1].token, list(cycles[-1].texts), cycles[-1].hint, cycles[-1].end

    assert answer(1) == (1, [text], "", "count")
    publishers["pause"].publish(Bool(data=True))
    robot.wait_for(lambda: answer(2)[2] == "no_frames")
    assert cycles[-1].end == "time_limit"
    publishers["reset"].publish(Empty())
    publishers["pause"].publish(Bool(data=False))
    assert answer(3) == (3, [text], "", "count")
    robot.stop()


def test_the_topic_symbol_of_zbar_ros_has_the_text_and_corners(robot):
    symbols = []
    robot.node.create_subscription(Symbol, "symbol", symbols.append, 10)
    robot.start(confirm=1)
    robot.wait_for(lambda: robot.node.count_publishers("symbol"))
    robot.show(**robot.pgm(STILL))
    robot.wait_for(lambda: symbols)
    expected = reference.STILLS[0]["symbols"][0]
    assert symbols[0].data == expected["text"]
    assert (
        np.abs(np.subtract([[each.x, each.y] for each in symbols[0].points], expected["corners"])).max() < 1
    )


@pytest.mark.parametrize(("bits", "kind"), [(8, "png"), (16, "png"), (16, "jpeg")])
def test_a_compressed_mosaic_stays_one(robot, bits, kind):
    grey = np.pad(scan39.to_bitmap(scan39.make("BAYER", unit="px", narrow=4)), 20, constant_values=255)
    # Only red shows the label.
    mosaic = np.random.default_rng(1).integers(0, 256, grey.shape, np.uint8)
    mosaic[::2, ::2] = grey[::2, ::2]
    if bits == 16 and kind == "png":
        mosaic = mosaic.astype(np.uint16) * 257
    robot.start(image_transport="compressed", confirm=1, channel="red")
    file = robot.save(cv2.imencode(f".{kind}", mosaic)[1].tobytes())
    labels = robot.show(file=file, format=f"bayer_rggb{bits}; {kind} compressed ")
    assert [label.text for label in labels] == ["BAYER"]


def test_compressed_stills_give_the_native_values_and_corners(robot):
    robot.start(image_transport="compressed", confirm=1)
    blank = cv2.imencode(".jpg", np.zeros((360, 480), np.uint8))[1].tobytes()
    for still in reference.STILLS:
        png = cv2.imencode(".png", cv2.imread(str(reference.FOLDER / "stills" / still["source"])))[1]
        labels = robot.show(file=robot.save(png.tobytes()), format="png")
        found = {label.text: label for label in labels if label.state == Label.CONFIRMED}
        assert sorted(found) == sorted(symbol["text"] for symbol in still["symbols"]), still["source"]
        for symbol in still["symbols"]:
            label = found[symbol["text"]]
            points = [[point.x, point.y] for point in [*label.corners, label.centre]]
            assert np.abs(np.subtract(points, [*symbol["corners"], symbol["centre"]])).max() < 1, still[
                "source"
            ]
            assert abs((label.angle - symbol["angle"] + 180) % 360 - 180) < 0.5, still["source"]
            # A stream lays another ribbon than a still, and under blur the ratio is only estimated.
            assert label.element_size == pytest.approx(symbol["element_size"], rel=0.04), still["source"]
        for _ in range(2):
            robot.show(file=robot.save(blank), format="jpeg", after=1)
    texts = [symbol["text"] for still in reference.STILLS for symbol in still["symbols"]]
    robot.wait_for(lambda: len(robot.barcodes) >= len(texts))
    assert sorted(robot.barcodes) == sorted(texts)

    robot.send(file=robot.save(b"no picture"), format="jpeg")
    robot.wait_for(lambda: robot.status().message == "cannot decode 10 bytes of the format 'jpeg'")


def test_encodings_bad_frames_and_the_newest_frame(robot):
    robot.start(confirm=1, full_ascii=True, annotate=True)
    grey = np.pad(
        scan39.to_bitmap(scan39.make("a\0b", full_ascii=True, unit="px", narrow=2)), 20, constant_values=255
    )
    height, width = grey.shape
    for pixels, encoding, more in [
        (np.dstack([grey] * 3), "rgb8", {}),
        (np.dstack([grey] * 4), "bgra8", {}),
        (np.dstack([np.full_like(grey, 128), grey]), "yuv422", {}),
        (grey, "bayer_rggb8", {}),
        (np.pad(grey, [(0, 0), (0, 5)]), "mono8", {"width": width}),
        # Read in the wrong order, black and white would be the same.
        (
            (grey.astype(np.uint16) // 2 * 256 + 255 - grey // 255 * 127).astype(">u2"),
            "mono16",
            {"is_bigendian": 1},
        ),
    ]:
        (label,) = robot.show(**raw(robot, pixels, encoding, **more))
        assert label.text == "a\N{SYMBOL FOR NULL}b", encoding
        robot.wait_for(lambda: robot.annotated and robot.annotated[-1].header == robot.labels[-1].header)
        assert np.reshape(robot.annotated[-1].data, (height, width, 3))[-1, -1].min() > 200, encoding

    for fault, cause in [
        ({"encoding": "32FC1"}, "32FC1"),
        ({"height": 999}, "bytes"),
        ({"step": 2**32 - 1}, "range"),
    ]:
        robot.send(**{**raw(robot, grey, "mono8"), **fault})
        robot.wait_for(lambda cause=cause: cause in robot.status().message)
        assert robot.status().level == DiagnosticStatus.ERROR

    # Frames pile up while the node is halted.
    before = len(robot.labels)
    robot.reader.send_signal(signal.SIGSTOP)
    for _ in range(30):
        robot.send(**raw(robot, grey, "mono8"))
    robot.reader.send_signal(signal.SIGCONT)
    robot.wait_for_last_frame()
    assert len(robot.labels) - before < 15
    assert robot.barcodes == ["a\N{SYMBOL FOR NULL}b"]
    robot.wait_for(lambda: robot.status().message.startswith("No images on"))
    assert counts(robot)["failed"] == "3"


def test_a_pose_needs_a_calibration_that_fits(robot):
    centre = [0.04, -0.02, 0.3]
    seen, axes, height = staging.photograph([0.2, 0.4, 0.3], centre)
    robot.start(confirm=1, label_length=staging.LENGTH, label_height=height)
    calibrations = robot.node.create_publisher(CameraInfo, "camera_info", 1)

    def label_with(**members):
        calibrations.publish(CameraInfo(k=staging.MATRIX.ravel(), **members))
        return robot.show(**raw(robot, seen, "mono8"))[0]

    robot.wait_for(
        lambda: not label_with(width=640, height=480).has_pose and "640 x 480" in robot.status().message
    )
    robot.wait_for(lambda: label_with(width=960, height=540).has_pose)
    degrees, per_cent = staging.errors(robot.labels[-1].labels[0].pose, axes, centre)
    assert degrees < 10
    assert per_cent < 5


def test_the_parameters_the_region_topic_and_the_launch_file(robot):
    robot.start(roi=[0, 0, 480, 360], min_length=20, max_gap=6.0, confirm=1)
    (label,) = robot.show(**robot.pgm(STILL))
    assert (label.state, label.hint, label.text) == (Label.UNREAD, "refused", "")
    assert (robot.labels[-1].width, robot.labels[-1].height) == (480, 360)

    regions = robot.node.create_publisher(RegionOfInterest, "roi", 1)

    def labels_in(**part):
        regions.publish(RegionOfInterest(**part))
        return robot.show(**robot.pgm(STILL), after=1)

    robot.wait_for(lambda: not labels_in(width=100, height=100))
    robot.wait_for(labels_in)

    client = robot.node.create_client(ListParameters, "barcode_reader/list_parameters")
    assert client.wait_for_service(60)
    answer = client.call_async(ListParameters.Request())
    rclpy.spin_until_future_complete(robot.node, answer, timeout_sec=60)
    names = set(answer.result().result.names)
    assert names >= {option.name for option in scan39.describe_options()} - {"trace"}

    launch = ElementTree.parse(get_package_share_path("scan39_ros") / "launch/barcode_reader.launch.xml")
    assert names >= {param.get("name") for param in launch.iter("param")}
    used = {item.get("value") or item.get("to") for item in launch.find("node")}
    assert used == {f"$(var {argument.get('name')})" for argument in launch.iter("arg")}


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({"check": "always"}, "use none, verify or strip"),
        ({"forget": 0.5}, "forget"),
        ({"roi": [1, 2]}, "roi"),
    ],
)
def test_a_bad_parameter_stops_the_node_with_its_cause(robot, parameters, cause):
    reader = robot.spawn_reader(parameters, stderr=subprocess.PIPE)
    complaint = reader.communicate(timeout=60)[1]
    assert reader.returncode == 2
    assert cause in complaint
    assert "Traceback" not in complaint
