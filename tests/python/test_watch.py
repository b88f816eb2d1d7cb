import cv2
import pytest
from pictures import EMPTY, shot

import scan39
from support.jpeg_camera import JpegCamera


def messages(events):
    return (event.text for event in events if event.kind == "message")


def test_a_file_is_decoded_in_full_or_as_far_as_asked(tmp_path):
    path = tmp_path / "clip.avi"
    video = cv2.VideoWriter(str(path), cv2.VideoWriter.fourcc(*"MJPG"), 25, EMPTY.shape[::-1], isColor=False)
    for frame in [shot("ONE")] * 5 + [EMPTY] * 20 + [shot("TWO")] * 5:
        video.write(frame)
    video.release()
    assert list(messages(scan39.watch(path))) == ["ONE", "TWO"]
    assert list(messages(scan39.watch(path, once=True))) == ["ONE"]
    assert list(messages(scan39.watch(path, run_for=900))) == ["ONE"]
    cv2.imwrite(str(tmp_path / "still.png"), shot("STILL"))
    assert list(messages(scan39.watch(tmp_path / "still.png"))) == ["STILL"]
    with pytest.raises(OSError, match=r"missing\.avi"):
        scan39.watch(tmp_path / "missing.avi")


def test_a_live_source_is_reopened_and_ends_when_asked():
    with JpegCamera(shot("ONE")) as camera:
        events = scan39.watch(camera.url, run_for=120_000)
        assert next(messages(events)) == "ONE"
        camera.kill()
        camera.show(shot("TWO"))
        camera.revive()
        assert next(messages(events)) == "TWO"
        events.close()
        assert list(messages(scan39.watch(camera.url, once=True, run_for=120_000))) == ["TWO"]
        camera.show(EMPTY)
        assert list(scan39.watch(camera.url, run_for=200)) == []
