import dataclasses
import gc
import inspect
import json
import pickle
import sys
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from importlib import metadata, resources

import numpy as np
import pytest
from pictures import BORDER, EMPTY, label, texts

import scan39


def test_a_symbol_has_the_fields_of_the_json_output():
    picture = label("Ab", full_ascii=True)
    [symbol] = scan39.read(picture, full_ascii=True)
    assert (symbol.text, symbol.raw, symbol.symbology_id) == ("Ab", "A+B", "]A4")
    assert 0.5 <= symbol.confidence <= 1
    left, right = BORDER + 30, picture.shape[1] - BORDER - 30
    assert [corner.x for corner in symbol.corners] == pytest.approx([left, right, right, left], abs=3)
    assert symbol.corners[0].y < symbol.corners[3].y
    assert json.loads(json.dumps(dataclasses.asdict(symbol)))["raw"] == "A+B"
    assert repr(symbol).startswith("Symbol(text='Ab', raw='A+B'")


def test_a_reader_says_why_it_read_nothing():
    reader = scan39.Reader(check="verify")
    assert reader.read(label("12345G")) == []
    [refused] = reader.unread
    assert refused.hint == "refused"
    assert refused.corners[0].x == pytest.approx(BORDER + 30, abs=3)
    assert pickle.loads(pickle.dumps(refused)) == refused
    assert reader.read(label("HALF-A-LABEL")[:, :400]) == []
    assert [unread.hint for unread in reader.unread] == ["cut_off"]
    assert texts(reader.read(label("12345F"))) == ["12345F"]
    assert reader.unread == []


def test_text_keeps_nul_and_spaces():
    assert texts(scan39.read(label(" a\0b ", full_ascii=True), full_ascii=True)) == [" a\0b "]


@pytest.mark.parametrize(
    ("raw", "options", "expected"),
    [
        ("12345F", {"check": "verify"}, ["12345F"]),
        ("12345F", {"check": "strip"}, ["12345"]),
        ("12345G", {"check": "strip"}, []),
        ("12345", {"min_length": 6}, []),
        ("12345", {"max_length": np.int64(4)}, []),
        ("12345", {"charset": "1234"}, []),
        ("12345", {"max_ratio": 2.2}, []),
        ("12345", {"roi": (0, 0, 40, 40)}, []),
        ("12345", {"validator": str.isdigit}, ["12345"]),
        ("1234A", {"validator": str.isdigit}, []),
        ("079X", {"data_check": "mod11_2"}, ["079X"]),
        ("0791", {"data_check": "mod11_2"}, []),
        ("3PRM8N", {"format": "code32"}, ["A123456788"]),
        ("-12345678", {"format": "pzn"}, ["12345678"]),
        ("I2FTPX28L0XCA15511", {"format": "vin"}, ["2FTPX28L0XCA15511"]),
        ("12345", {"format": "vin"}, []),
    ],
)
def test_options(raw, options, expected):
    assert texts(scan39.read(label(raw), **options)) == expected


def test_hibc_has_fields_and_a_link():
    [primary] = scan39.read(label("+A123BJC5D6E71G"), format="hibc")
    [secondary] = scan39.read(label("+$$52001510X3GD"), format="hibc")
    assert primary.fields["labeler"] == "A123"
    assert scan39.hibc_linked(primary, secondary)
    assert not scan39.hibc_linked(secondary, primary)


def test_control_functions_are_opt_in():
    assert scan39.read(label("$%"))[0].control_function is None
    [symbol] = scan39.read(label("$%"), control_functions=True)
    assert symbol.text == ""
    assert symbol.control_function in range(36)


@pytest.mark.parametrize(
    ("options", "exception", "cause"),
    [
        ({"treads": 1}, TypeError, "unknown option 'treads'"),
        ({"confirm": 1}, TypeError, "unknown option 'confirm'"),
        ({"threads": 1.5}, TypeError, "threads must be an integer, not float"),
        ({"full_ascii": "no"}, TypeError, "full_ascii must be True or False"),
        ({"validator": 1}, TypeError, "validator must be callable"),
        ({"threads": -1}, ValueError, "threads"),
        ({"threads": 2**70}, ValueError, "threads .* out of range"),
        ({"max_gap": float("nan")}, ValueError, "max_gap"),
        ({"check": "yes"}, ValueError, "'yes'"),
        ({"roi": (1, 2, 3)}, ValueError, r"roi \(1, 2, 3\) is not"),
        ({"min_length": 9, "max_length": 3}, ValueError, "min_length"),
        ({"format": "hibc", "full_ascii": True}, ValueError, "full_ascii"),
    ],
)
def test_bad_options_name_the_cause(options, exception, cause):
    with pytest.raises(exception, match=cause):
        scan39.Reader(**options)


def test_trace():
    reader = scan39.Reader(trace=True)
    reader.read(label("TRACE"))
    assert reader.trace.regions
    assert len(reader.trace.scanlines[0]) == 2


def test_readers_and_symbols_pickle():
    reader = pickle.loads(pickle.dumps(scan39.Reader(check="strip", validator=str.isdigit)))
    assert reader.options == {"check": "strip", "validator": str.isdigit}
    assert reader.read(label("ABC", check=True)) == []
    [symbol] = reader.read(label("12345F"))
    assert symbol.text == "12345"
    assert {pickle.loads(pickle.dumps(symbol))} == {symbol}
    assert repr(scan39.Reader(threads=1)) == "Reader(threads=1)"


def test_what_a_validator_raises_reaches_the_caller():
    reader = scan39.Reader(validator=lambda text: 1 / int(text))
    with pytest.raises(ZeroDivisionError):
        reader.read(label("000"))
    assert texts(reader.read(label("123"))) == ["123"]


def test_a_validator_cannot_deadlock_its_own_reader():
    reader = scan39.Reader(validator=lambda _: reader.read(EMPTY))
    with pytest.raises(RuntimeError, match="validator must not use"):
        reader.read(label("ABC"))


def test_a_reader_whose_validator_leads_back_to_it_is_collected():
    class Owner:
        def __init__(self):
            self.reader = scan39.Reader(validator=self.accept)

        def accept(self, _):
            return True

    owner = weakref.ref(Owner())
    gc.collect()
    assert owner() is None


def test_threads_may_share_a_reader():
    reader = scan39.Reader(validator=bool)
    wanted = ["A" * (1 + index % 9) + str(index) for index in range(200)]
    with ThreadPoolExecutor(4) as pool:
        found = pool.map(reader.read, map(label, wanted))
    assert [texts(symbols) for symbols in found] == [[text] for text in wanted]


def test_the_gil_is_released():
    reader, frame = scan39.Reader(threads=1), scan39.view(np.tile(label("GIL"), (4, 4)))
    go, ran = threading.Event(), threading.Event()
    other = threading.Thread(target=lambda: go.wait() and ran.set())
    interval = sys.getswitchinterval()
    sys.setswitchinterval(
        1000
    )  # Python no longer takes the GIL from a thread, so only read() can give it up.
    try:
        other.start()
        go.set()
        assert any(reader.read(frame) and ran.is_set() for _ in range(10_000))
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_vector_targets():
    first = scan39.vector_target()
    scan39.use_vector_target(scan39.vector_targets()[-1])
    assert scan39.vector_target() == "scalar"
    scan39.use_vector_target(first)
    with pytest.raises(ValueError, match="'mmx'"):
        scan39.use_vector_target("mmx")


def test_the_package_is_versioned_typed_and_documented():
    assert scan39.__version__ == metadata.version("scan39")
    assert all(resources.files("scan39").joinpath(name).is_file() for name in ("py.typed", "_native.pyi"))
    assert [name for name in scan39.__all__ if not inspect.getdoc(getattr(scan39, name))] == []


def test_a_symbol_has_its_centre_angle_and_element_size():
    picture = np.rot90(label("POSE"), -1)
    [symbol] = scan39.read(picture)
    assert symbol.centre == pytest.approx((picture.shape[1] / 2, picture.shape[0] / 2), abs=2)
    assert symbol.angle == pytest.approx(90, abs=1)
    assert symbol.element_size == pytest.approx(3, abs=0.1)


def test_a_region_and_a_token_hold_for_one_frame():
    picture = label("HERE")
    half = (0, 0, picture.shape[1] // 2, picture.shape[0])
    reader = scan39.Reader()
    assert reader.read(picture, roi=half) == []
    assert texts(reader.read(picture)) == ["HERE"]
    result = scan39.StreamDecoder().push(picture, 0, token=2**64 - 1)
    assert (result.height, result.width, result.token) == (*picture.shape, 2**64 - 1)
    with scan39.Pipeline(confirm=1) as pipeline:
        pipeline.submit(picture, 0, roi=half, token=5)
        result = pipeline.poll(10)
    assert result.token == 5
    assert not result.events
    with pytest.raises(ValueError, match="token"):
        scan39.StreamDecoder().push(picture, 0, token=-1)
    with pytest.raises(ValueError, match="region of interest"):
        reader.read(picture, roi=(0, 0, 9999, 10))


def test_results_that_version_1_0_made_still_work():
    [symbol] = scan39.read(label("OLD"))
    del symbol.__dict__["element_size"]
    stored = pickle.loads(pickle.dumps(symbol))
    assert (stored.text, stored.element_size) == ("OLD", 0)
    assert scan39.Symbol(*symbol.__dict__.values()) == stored
