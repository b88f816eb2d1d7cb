import subprocess
import sys

import numpy as np
import pytest
from pictures import EMPTY, label, shot, texts
from PIL import Image

import scan39

CODE_128 = "2112141113231311231123131323112131313113212331112"


def other_barcode():
    row = np.repeat(np.arange(len(CODE_128)) % 2 * 255, [3 * int(width) for width in CODE_128])
    return np.pad(np.tile(row.astype(np.uint8), (60, 1)), 60, constant_values=255)


def test_a_decoder_answers_each_trigger():
    decoder = scan39.StreamDecoder(cycle=500, pattern="BOX-\\d")
    answers = []
    for token, frame in enumerate([shot("BOX-1"), shot("BAG"), EMPTY], 2**63):
        decoder.trigger(token)
        assert not decoder.push(frame, 0).skipped
        answers.append(decoder.end_cycle().cycle)
    read, refused, empty = answers
    assert (read.token, texts(read.messages), read.no_read, read.end) == (2**63, ["BOX-1"], None, "stopped")
    assert (refused.no_read.text, refused.no_read.rule, empty.no_read.hint) == (
        "BAG",
        "pattern",
        "no_barcode",
    )
    with pytest.raises(ValueError, match="token -1"):
        decoder.trigger(-1)


def test_a_pipeline_gathers_a_cycle_from_two_cameras():
    with scan39.Pipeline(cameras=2, cycle=10**6, expect=2) as pipeline:
        pipeline.pause(1)
        pipeline.reset(1)
        pipeline.resume(1)
        assert pipeline.trigger(5)
        pipeline.submit(shot("SIDE"), 0, 1)
        pipeline.submit(shot("TOP"), 0, 0)
        pipeline.end_cycle()
    (cycle,) = [result.cycle for result in iter(pipeline.poll, None) if result.cycle]
    assert [(message.camera, message.text) for message in cycle.messages] == [(0, "TOP"), (1, "SIDE")]


def test_pause_resume_and_reset():
    decoder = scan39.StreamDecoder(confirm=1)
    counts = []
    for control in (decoder.pause, decoder.resume, decoder.resume, decoder.reset):
        control()
        counts.append(sum(event.kind == "message" for event in decoder.push(shot("BOX"), len(counts)).events))
    assert counts == [0, 1, 0, 1]


def test_another_reader_returns_a_text_with_or_without_an_identifier():
    def read(answer):
        symbols = scan39.read(other_barcode(), other_reader=lambda crop: crop.min() == 0 and answer)
        return [(symbol.symbology_id, symbol.text) for symbol in symbols]

    assert read("Grüße") == [("]X0", "Grüße")]
    assert read(("128", "]C0")) == [("]C0", "128")]
    assert read(None) == []
    with pytest.raises(TypeError, match="what other_reader returns"):
        read(5)


def test_a_range_in_a_charset_draws_a_warning_and_the_refusal_is_explained():
    with pytest.warns(UserWarning, match="use pattern"):
        reader = scan39.Reader(charset="0-9")
    assert reader.read(label("123")) == []
    assert [(unread.text, unread.rule) for unread in reader.unread] == [("123", "charset")]


def test_a_file_is_read_upright(tmp_path):
    exif = Image.Exif()
    exif[0x0112] = 6
    Image.fromarray(label("FILE")).save(tmp_path / "turned.jpg", exif=exif, quality=95)
    for path in (tmp_path / "turned.jpg", str(tmp_path / "turned.jpg")):
        assert [(symbol.text, round(symbol.angle)) for symbol in scan39.read(path)] == [("FILE", 90)]
    (tmp_path / "text.png").write_text("no picture")
    for name in ("missing.png", "text.png"):
        with pytest.raises(OSError, match=name):
            scan39.read(tmp_path / name)


@pytest.mark.parametrize(
    ("module", "call", "extra"), [("PIL", "read('a.png')", "pictures"), ("cv2", "watch(0)", "video")]
)
def test_a_missing_extra_is_named(module, call, extra):
    code = f"import sys; sys.modules['{module}'] = None; import scan39; scan39.{call}"
    error = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False).stderr
    assert f"needs the extra scan39[{extra}]: pip install" in error.splitlines()[-1]
