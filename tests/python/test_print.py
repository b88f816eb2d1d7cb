import dataclasses
import io
import pickle
from xml.etree import ElementTree

import numpy as np
import pytest
from pictures import bars, label, texts
from PIL import Image

import scan39


def test_the_png_holds_the_bitmap_and_the_resolution():
    artwork = scan39.make("CODE 39", check=True, narrow=0.254, ratio=2.5, dpi=400)
    assert (artwork.raw, artwork.narrow, artwork.wide) == ("CODE 39R", 4, 10)
    picture = Image.open(io.BytesIO(scan39.to_png(artwork)))
    assert picture.info["dpi"] == pytest.approx((400, 400), abs=0.1)
    assert np.array_equal(picture.convert("L"), scan39.to_bitmap(artwork))
    assert texts(scan39.read(picture, check="strip")) == ["CODE 39"]
    assert ElementTree.fromstring(scan39.to_svg(artwork)).get("width").endswith("mm")
    assert pickle.loads(pickle.dumps(artwork)) == artwork


def test_formats_and_data_checks_are_written():
    assert scan39.make("A123456788", format="code32").raw == "3PRM8N"
    assert scan39.make("079", data_check="mod11_2").raw == "079X"


def test_segments():
    assert [artwork.raw for artwork in scan39.make_segments("ABCDEFGH", 4)] == [" ABC", " DEF", "GH"]


def test_reference_decode():
    widths = [30, *scan39.make("REF", unit="px").elements, 30]
    assert scan39.reference_decode(widths) == scan39.ReferenceDecode("REF", "", False)
    assert scan39.reference_decode(np.array(widths[::-1])) == scan39.ReferenceDecode("REF", "", True)
    assert scan39.reference_decode(widths[:-3]).failure


def test_a_clean_symbol_gets_a_formal_grade():
    picture = bars(scan39.make("GRADE", narrow=0.508, dpi=400, height=10))
    calibration = scan39.Calibration(0, 5, 255, 85)
    [grading] = scan39.grade(picture, calibration=calibration, dpi=400, aperture=0.254, wavelength=660)
    assert (grading.symbol.text, grading.formal_grade) == ("GRADE", "4.0/10/660")
    assert (grading.estimate, grading.limiting, len(grading.scans)) == (False, None, 10)
    values = {measurement.parameter: measurement.value for measurement in grading.measurements}
    assert values["symbol_contrast"] == pytest.approx(80, abs=1)
    assert scan39.grade(picture, min_length=9) == []


def test_a_faint_symbol_is_limited_by_contrast_and_plots_after_pickling():
    faint = (label("FAINT", narrow=6) * 0.3 + 25).astype(np.uint8)
    grading = pickle.loads(pickle.dumps(scan39.grade_symbol(faint, scan39.read(faint)[0])))
    assert (grading.grade, grading.limiting) == (pytest.approx(1.5, abs=0.11), "symbol_contrast")
    assert grading.estimate
    assert Image.open(io.BytesIO(scan39.plot_png(grading))).format == "PNG"
    assert ElementTree.fromstring(scan39.plot_svg(grading)).tag.endswith("svg")


@pytest.mark.parametrize(
    ("call", "exception", "cause"),
    [
        (lambda: scan39.make("ABc"), ValueError, "'c'.*3"),
        (lambda: scan39.make("Aé", full_ascii=True), ValueError, "position 2"),
        (lambda: scan39.make(39), TypeError, "text must be a str"),
        (lambda: scan39.make("A", ratio=4), ValueError, "ratio"),
        (lambda: scan39.make("A", unit="inch"), ValueError, "'inch'"),
        (lambda: scan39.make("A", check="none"), TypeError, "check must be True or False"),
        (lambda: scan39.to_png("A"), TypeError, "artwork must be Artwork"),
        (lambda: scan39.to_bitmap(dataclasses.replace(scan39.make("A"), width=1)), ValueError, "artwork"),
        (lambda: scan39.reference_decode([1, -1, 1]), ValueError, "width"),
        (lambda: scan39.grade(label("A"), aperture=0.2), ValueError, "dpi"),
    ],
)
def test_bad_input_names_the_cause(call, exception, cause):
    with pytest.raises(exception, match=cause):
        call()
