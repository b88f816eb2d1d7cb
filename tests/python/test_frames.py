import io

import numpy as np
import pytest
from pictures import label, texts
from PIL import Image

import scan39

TEXT = "FRAME-39"
GREY = label(TEXT)
HEIGHT, WIDTH = GREY.shape
COLOUR = np.dstack([GREY] * 3)
ALPHA = np.dstack([GREY] * 4)

IN_PLACE = {
    "packed": (GREY, lambda a: a),
    "cropped": (GREY, lambda a: a[3:-5, 7:-2]),
    "every other pixel": (GREY.repeat(2, 0).repeat(2, 1), lambda a: a[::2, ::2]),
    "upside down": (GREY, lambda a: a[::-1, ::-1]),
    "transposed": (GREY, lambda a: a.T),
    "turned": (GREY, np.rot90),
    "one channel of three": (COLOUR, lambda a: a[..., 1]),
    "a last axis of one": (GREY, lambda a: a[..., None]),
    "16 bits": (GREY.astype(np.uint16) * 257, lambda a: a),
    "colour": (COLOUR, lambda a: a),
    "16-bit colour": (COLOUR.astype(np.uint16) << 8, lambda a: a[..., ::-1]),
    "12 bits of 16": (GREY.astype(np.uint16) << 4, lambda a: a),
    "reversed channels": (COLOUR, lambda a: a[..., ::-1]),
    "colour without its alpha": (ALPHA, lambda a: a[..., :3]),
    "turned colour": (ALPHA, np.rot90),
    "memoryview": (GREY, memoryview),
}


@pytest.mark.parametrize("name", IN_PLACE)
def test_strided_views_are_read_in_place(name):
    original, cut = IN_PLACE[name]
    pixels = original.copy()
    frame = scan39.view(cut(pixels))
    assert texts(scan39.read(frame)) == [TEXT]
    pixels[:] = 0
    assert scan39.read(frame) == []


@pytest.mark.parametrize(
    "array",
    [
        pytest.param(np.broadcast_to(GREY[HEIGHT // 2], (80, WIDTH)), id="one row, repeated"),
        pytest.param(np.broadcast_to(GREY[HEIGHT // 2, :, None], (WIDTH, 80)), id="one column, repeated"),
        pytest.param(np.broadcast_to(GREY[..., None], COLOUR.shape), id="one channel, repeated"),
        pytest.param(np.stack([GREY] * 3).transpose(1, 2, 0), id="planes"),
        pytest.param((GREY.astype(np.uint16) << 8).astype(">u2"), id="big-endian"),
        pytest.param((COLOUR.astype(np.uint16) << 2).astype(">u2"), id="big-endian colour of 10 bits"),
        pytest.param(GREY > 128, id="bool"),
        pytest.param(np.frombuffer(GREY.tobytes(), np.uint8).reshape(GREY.shape), id="read-only"),
    ],
)
def test_other_arrays_are_read(array):
    assert texts(scan39.read(array)) == [TEXT]


def test_reversing_the_channels_reverses_the_format():
    assert scan39.view(COLOUR).format == "bgr"
    assert scan39.view(COLOUR[..., ::-1]).format == "rgb"
    assert scan39.view(ALPHA[..., ::-1], "rgba").format == "abgr"


@pytest.mark.parametrize(
    ("array", "name", "expected"),
    [
        (GREY.astype(np.uint16) << 4, "grey12", "grey12"),
        (np.dstack([GREY, np.full_like(GREY, 128)]), "yuv422_yuy2", "yuyv"),
        (np.vstack([GREY, label("CHROMA")[: HEIGHT // 2].repeat(2, 1)[:, :WIDTH]]), "nv12", "nv12"),
        (COLOUR, "rgb8", "rgb"),
        (COLOUR.astype(np.uint16) << 8, "rgb", "rgb16"),
        (ALPHA.astype(np.uint16) << 8, "abgr", "bgr16"),
        (GREY.astype(np.uint16) << 4, "bayer_rggb16", "bayer_rggb16"),
    ],
)
def test_an_array_takes_a_pixel_format_or_a_ros_encoding(array, name, expected):
    frame = scan39.view(array, name)
    assert (frame.format, frame.width, frame.height) == (expected, WIDTH, HEIGHT)
    assert texts(scan39.read(frame)) == [TEXT]


def test_a_channel_shows_bars_that_the_luma_lacks():
    rgb = np.dstack([GREY, np.full_like(GREY, 128), 255 - GREY])
    assert scan39.read(rgb) == []
    picture = Image.fromarray(rgb)
    for image in [rgb[..., ::-1], picture, *map(picture.convert, ["RGBA", "CMYK"]), picture.quantize(4)]:
        assert texts(scan39.read(image, channel="red")) == [TEXT]
        assert scan39.read(image, channel="green") == []
    with pytest.raises(ValueError, match="unknown channel 'alpha'"):
        scan39.read(rgb, channel="alpha")


def test_a_channel_of_yuv_comes_from_the_rows_below_the_luma():
    chroma = np.dstack([np.full_like(GREY, 128), GREY // 2 + 64]).reshape(HEIGHT, -1)
    nv12 = np.vstack([np.full((2 * HEIGHT, 2 * WIDTH), 128, np.uint8), chroma])
    assert texts(scan39.read(scan39.view(nv12, "nv12"), channel="red")) == [TEXT]
    with pytest.raises(ValueError, match="needs the chroma"):
        scan39.read(scan39.view(nv12[:, ::-1], "nv12"), channel="red")


def test_a_flat_buffer_with_padded_rows_is_read_and_pinned():
    data = bytearray(np.pad(GREY, ((0, 0), (0, 13))).tobytes())
    frame = scan39.FrameView(data, WIDTH, HEIGHT, "mono8", row_stride=WIDTH + 13)
    assert texts(scan39.read(frame)) == [TEXT]
    assert repr(frame) == f"<scan39.FrameView {WIDTH} x {HEIGHT} grey8>"
    with pytest.raises(BufferError):
        data.clear()
    del frame
    data.clear()


@pytest.mark.parametrize(
    "mode", ["1", "L", "LA", "P", "RGB", "RGBA", "RGBX", "CMYK", "YCbCr", "HSV", "I", "F"]
)
def test_pillow_modes(mode):
    assert texts(scan39.read(Image.fromarray(COLOUR).convert(mode))) == [TEXT]


@pytest.mark.parametrize("dtype", ["<u2", ">u2", "=i4"])
def test_pillow_16_bits_are_not_clipped(dtype):
    assert texts(scan39.read(Image.fromarray((GREY.astype(int) * 200 + 3000).astype(dtype)))) == [TEXT]


@pytest.mark.parametrize("ink", [0, 255])
def test_bars_on_a_transparent_background(ink):
    picture = Image.fromarray(np.dstack([np.full_like(GREY, ink)] * 3 + [255 - GREY]))
    assert texts(scan39.read(picture)) == [TEXT]


def test_a_palette_with_a_transparent_entry():
    picture = Image.fromarray(GREY // 255)
    picture.putpalette([0, 0, 0] * 2)
    file = io.BytesIO()
    picture.save(file, "PNG", transparency=1)
    assert texts(scan39.read(Image.open(file))) == [TEXT]


@pytest.mark.parametrize(
    ("call", "exception", "cause"),
    [
        (lambda: scan39.read(None), TypeError, "not NoneType"),
        (lambda: scan39.read(7), TypeError, "NumPy array.*not int"),
        (lambda: scan39.read(GREY / 255), TypeError, "not float64"),
        (lambda: scan39.read(GREY.astype(np.int8)), TypeError, "not int8"),
        (lambda: scan39.read(GREY.tobytes()), ValueError, "2 or 3 dimensions, not 1"),
        (lambda: scan39.read(GREY[:0]), ValueError, "is empty"),
        (lambda: scan39.read(Image.new("L", (0, 0))), ValueError, "is empty"),
        (lambda: scan39.read(np.stack([GREY] * 3)), ValueError, r"\(height, width, channels\)"),
        (lambda: scan39.read(COLOUR[..., :2]), ValueError, "name its format"),
        (lambda: scan39.read(np.broadcast_to(np.uint8(0), (10**6, 10**6))), ValueError, "past the limit"),
        (lambda: scan39.read(GREY, roi=(10, 10, WIDTH, 20)), ValueError, "region of interest"),
        (lambda: scan39.view(GREY, "bgr"), ValueError, "bgr pixel has 3 bytes"),
        (lambda: scan39.view(GREY, "32FC1"), ValueError, "unknown pixel format '32FC1'"),
        (lambda: scan39.view(Image.fromarray(GREY), "rgb"), ValueError, "has its own"),
        (lambda: scan39.FrameView(None, 4, 4), TypeError, "data must be a bytes-like object"),
        (lambda: scan39.FrameView(bytes(15), 4, 4), ValueError, "15 bytes is too short"),
        (lambda: scan39.FrameView(bytes(16), 4, 4, row_stride=3), ValueError, "row stride 3"),
        (lambda: scan39.FrameView(bytes(16), 4, 4, row_stride=-5), ValueError, "too short"),
        (lambda: scan39.FrameView(bytes(16), 2**40, 4), ValueError, "width .* out of range"),
    ],
)
def test_bad_frames_name_the_cause(call, exception, cause):
    with pytest.raises(exception, match=cause):
        call()
