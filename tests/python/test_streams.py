import gc
import pickle
import subprocess
import sys
import threading
import weakref

import pytest
from pictures import EMPTY, shot

import scan39

STEP = 0.04
PATIENCE = 60  # Seconds after which something that should happen at once is taken to have hung.


def clip(*labels):
    """Each label for five frames, with a second of nothing after it."""
    frames = [frame for text in labels for frame in [shot(text)] * 5 + [EMPTY] * 25]
    return [(frame, 100 + STEP * index) for index, frame in enumerate(frames)]


def events(results, kind="message"):
    return [event for result in results for event in result.events if event.kind == kind]


def messages(results):
    return [event.text for event in events(results)]


def test_a_label_is_reported_once_and_again_after_it_was_away():
    decoder = scan39.StreamDecoder(confirm=3)
    results = [decoder.push(*frame) for frame in clip("BOX", "BOX")]
    first, second = events(results)
    assert (first.text, first.frame, first.timestamp) == ("BOX", 2, pytest.approx(100 + 2 * STEP))
    assert (second.text, second.frame) == ("BOX", 32)
    assert [event.label_id for event in events(results, "lost")] == [first.label_id, second.label_id]
    assert [result.labels[0].state for result in results[:3]] == ["pending", "pending", "confirmed"]
    assert pickle.loads(pickle.dumps(results)) == results


def test_forget_is_in_milliseconds():
    decoder = scan39.StreamDecoder(forget=5000)
    assert messages(decoder.push(*frame) for frame in clip("BOX", "BOX")) == ["BOX"]


def test_append_joins_and_can_be_inspected_flushed_and_cleared():
    decoder = scan39.StreamDecoder(append=True)
    frames = iter(clip(" AB", "CD", " EF", " GH", " IJ"))

    def show_next_label():
        return [decoder.push(*next(frames)) for _ in range(30)]

    assert messages(show_next_label() + show_next_label()) == ["ABCD"]
    show_next_label()
    assert decoder.append_buffer() == "EF"
    assert decoder.flush_append().text == "EF"
    assert decoder.flush_append() is None
    show_next_label()
    decoder.clear_append()
    show_next_label()
    assert [event.text for event in events([decoder.finish()], "segment_left_over")] == ["IJ"]


def test_a_control_function_is_an_event():
    decoder = scan39.StreamDecoder(control_functions=True)
    results = [decoder.push(*frame) for frame in clip("$%")]
    assert messages(results) == []
    assert [event.control_function in range(36) for event in events(results, "control_function")] == [True]


@pytest.mark.parametrize(
    ("call", "exception", "cause"),
    [
        (lambda: scan39.StreamDecoder(forget=0.5), TypeError, "forget must be whole milliseconds"),
        (lambda: scan39.StreamDecoder(confirm=0), ValueError, "confirm"),
        (lambda: scan39.StreamDecoder(append_commands=True), ValueError, "append"),
        (lambda: scan39.StreamDecoder().push(EMPTY, 1_700_000_000 * 10**9), ValueError, "in seconds"),
        (lambda: scan39.StreamDecoder().push(EMPTY, float("nan")), ValueError, "timestamp nan"),
        (lambda: scan39.StreamDecoder().push(EMPTY, None), TypeError, "timestamp must be a number"),
        (lambda: scan39.StreamDecoder(roi=(0, 0, 999, 9)).push(EMPTY, 0), ValueError, "region of interest"),
        (lambda: scan39.Pipeline("print"), TypeError, "on_result must be callable"),
        (lambda: scan39.Pipeline(cameras=0), ValueError, "camera"),
        (lambda: scan39.Pipeline().submit(EMPTY, 0, camera=1), ValueError, "camera"),
    ],
)
def test_bad_input_names_the_cause(call, exception, cause):
    with pytest.raises(exception, match=cause):
        call()


def play(pipeline, frames, camera=0):
    for frame in frames:
        assert pipeline.submit(*frame, camera)
        pipeline.wait(camera)


def test_a_pipeline_calls_back_for_each_camera_with_its_own_options():
    results = []
    with scan39.Pipeline(results.append, cameras=[{}, {"check": "strip"}], confirm=1) as pipeline:
        play(pipeline, clip("12345F"), 0)
        play(pipeline, clip("12345F")[:1], 1)
    assert messages(result for result in results if result.camera == 0) == ["12345F"]
    assert messages(result for result in results if result.camera == 1) == ["12345"]
    statistics = pipeline.statistics()
    assert (statistics.frames, statistics.dropped, statistics.messages) == (30, 0, 1)
    assert not pipeline.submit(EMPTY, 0)


def test_a_pipeline_can_be_polled():
    with scan39.Pipeline(append=True) as pipeline:
        assert pipeline.poll(0.01) is None
        play(pipeline, clip("WHOLE", " AB"))
        assert pipeline.append_buffer() == "AB"
        assert pipeline.flush_append().text == "AB"
    assert messages(iter(pipeline.poll, None)) == ["WHOLE"]


def test_a_lent_array_is_kept_until_its_release():
    released = threading.Event()
    with scan39.Pipeline(confirm=1) as pipeline:
        frame = shot("LENT")
        kept = weakref.ref(frame)
        assert pipeline.lend(frame, 0, released.set)
        del frame
        assert messages([pipeline.poll(PATIENCE)]) == ["LENT"]
    assert released.is_set()
    assert kept() is None


def test_what_a_callback_raises_is_shown_and_counted(monkeypatch):
    shown = []
    monkeypatch.setattr(sys, "unraisablehook", lambda raised: shown.append(raised.exc_type))
    with scan39.Pipeline(lambda result: 1 / result.frame) as pipeline:
        play(pipeline, clip("BOX")[:3])
    statistics = pipeline.statistics()
    assert (statistics.decoded, statistics.callback_errors) == (3, 1)
    assert "ZeroDivisionError" in statistics.last_callback_error
    assert shown == [ZeroDivisionError]


def test_a_stopped_pipeline_that_its_callback_knows_is_collected():
    def stop_from_the_callback():
        with scan39.Pipeline(lambda _: pipeline.stop()) as pipeline:
            play(pipeline, clip("BOX")[:1])
            assert not pipeline.submit(EMPTY, 1)
        return weakref.ref(pipeline)

    reference = stop_from_the_callback()
    gc.collect()
    assert reference() is None


@pytest.mark.parametrize(
    "script",
    [
        pytest.param("p = scan39.Pipeline(print); p.lend(frame, 0)", id="running at exit"),
        pytest.param(
            "go, gone = threading.Event(), threading.Event()\n"
            "held = [scan39.Pipeline(lambda r: (go.wait(), held.clear(), print(r), gone.set()))]\n"
            "held[0].submit(frame, 0); go.set(); gone.wait()",
            id="dropped in its own callback",
        ),
        pytest.param(
            "p, reader = scan39.Pipeline(), scan39.Reader()\n"
            "def camera():\n"
            "    while True: reader.read(frame); p.submit(frame, 0); p.wait()\n"
            "threading.Thread(target=camera, daemon=True).start(); print(p.poll(60))",
            id="fed by a daemon thread",
        ),
        pytest.param(
            "import os, warnings; warnings.simplefilter('ignore')\n"
            "p = scan39.Pipeline(); p.submit(frame, 0); p.wait()\n"
            "if os.fork(): raise SystemExit(os.waitstatus_to_exitcode(os.wait()[1]))\n"
            "try: p.wait()\n"
            "except ValueError: own = scan39.Pipeline(); own.submit(frame, 0); print(own.poll(30))",
            id="inherited by a forked child",
            marks=pytest.mark.skipif(sys.platform == "win32", reason="Windows has no fork"),
        ),
    ],
)
def test_an_abandoned_pipeline_lets_python_exit(script):
    prelude = "import numpy, scan39, threading; frame = numpy.zeros((99, 99), numpy.uint8)\n"
    command = [sys.executable, "-c", prelude + script]
    run = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, check=True)
    assert "PipelineResult(frame=0" in run.stdout
    assert run.stderr == ""
