"""Labels in PDF and SVG."""

import base64
import json
from pathlib import Path

import pytest
from conftest import run
from PIL import Image


def only_symbol(*arguments):
    status, output, errors = run("read", "--json", *arguments)
    assert status == 0, errors
    (symbol,) = json.loads(output)["symbols"]
    return symbol


def pdf_of_a_picture(size, dpi):
    run("make", "--unit", "px", "-x", "2", "--ratio", "2", "-o", "label.png", "IN-A-PDF")
    picture = Image.new("L", size, 255)
    picture.paste(Image.open("label.png"), (100, 100))
    picture.save("a.png")
    picture.save("a.pdf", resolution=dpi, quality=95)
    return only_symbol("a.png")["corners"][0][0]


@pytest.mark.parametrize(
    ("size", "stored", "drawn"), [((4000, 3000), 72, 72), ((800, 600), 200, 400), ((1600, 1200), 2400, 2400)]
)
def test_a_page_is_drawn_as_finely_as_it_needs(size, stored, drawn):
    x = pdf_of_a_picture(size, stored)
    symbol = only_symbol("a.pdf")
    assert symbol["text"] == "IN-A-PDF"
    assert symbol.get("dpi") == (None if drawn == 400 else drawn)
    assert symbol["corners"][0][0] == pytest.approx(x * drawn / stored, abs=3)


@pytest.mark.parametrize("size", [[], ["--unit", "px", "-x", "1"], ["-x", "30"]])
def test_what_make_writes_as_svg_is_read(size):
    run("make", *size, "-o", "label.svg", "DRAWN")
    assert only_symbol(".")["text"] == "DRAWN"


@pytest.mark.parametrize("size", ['viewBox="0 0 90 50"', 'width="100%" viewBox="0 0 90 50"', ""])
@pytest.mark.parametrize("colour", ["black", "white"])
def test_svg_needs_neither_size_nor_ground(size, colour):
    x, bars = 20, ""
    for index, width in enumerate(map(int, "1311313111" + "1131311311" + "131131311")):
        if index % 2 == 0:
            bars += f'<rect x="{x}" y="10" width="{width}" height="30" fill="{colour}"/>'
        x += width
    Path("a.svg").write_text(f'\ufeff<svg xmlns="http://www.w3.org/2000/svg" {size}>{bars}</svg>')
    assert only_symbol("a.svg")["text"] == "P"


@pytest.mark.parametrize("kind", ["png", "svg"])
def test_svg_loads_no_other_file(kind):
    def status_with(address):
        Path("a.svg").write_text(
            '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="400" '
            f'height="150"><image width="400" height="150" xlink:href="{address}"/></svg>'
        )
        return run("read", "a.svg")[0]

    label = Path(f"label.{kind}").resolve()
    run("make", "-o", label, "SECRET")
    assert [status_with(address) for address in (label.name, label, label.as_uri())] == [1, 1, 1]
    if kind == "png":
        assert status_with("data:image/png;base64," + base64.b64encode(label.read_bytes()).decode()) == 0


def test_damaged_svg_is_an_error():
    Path("a.svg").write_text("<svg><rect")
    status, _, errors = run("read", "a.svg")
    assert status == 2
    assert "the SVG file cannot be drawn" in errors
