import base64

import pytest

from ports import reference
from ports.browser import open_page


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """Runs the body of an async function, with the class and a label as `blob`, `image` and `canvas`."""
    label = tmp_path_factory.mktemp("detector") / "label.png"
    reference.make_label("BOX-7", label)
    with open_page() as page:
        yield lambda body: page.evaluate(
            f"""async (url) => {{
              const {{ BarcodeDetector }} = await import("/scan39/detector.js");
              const blob = await (await fetch(url)).blob();
              const image = Object.assign(new Image(), {{ src: url }});
              await image.decode();
              const {{ width, height }} = image;
              const canvas = Object.assign(document.createElement("canvas"), {{ width, height }});
              canvas.getContext("2d").drawImage(image, 0, 0);
              const detector = new BarcodeDetector({{ formats: ["qr_code", "code_39"] }});
              const texts = async (source) => (await detector.detect(source)).map((found) => found.rawValue);
              {body}
            }}""",
            "data:image/png;base64," + base64.b64encode(label.read_bytes()).decode(),
        )


def test_it_takes_every_kind_of_source(run):
    found = run(
        """const offscreen = new OffscreenCanvas(width, height);
        offscreen.getContext("2d").drawImage(image, 0, 0);
        const video = Object.assign(document.createElement("video"), { muted: true });
        video.srcObject = canvas.captureStream();
        canvas.getContext("2d").drawImage(image, 0, 0);
        await video.play();
        const svg = document.createElementNS("http://www.w3.org/2000/svg", "image");
        svg.setAttribute("href", url);
        await svg.decode();
        const pixels = canvas.getContext("2d").getImageData(0, 0, width, height);
        const bitmap = await createImageBitmap(blob), frame = new VideoFrame(canvas, { timestamp: 0 });
        const all = [blob, image, canvas, offscreen, video, svg, pixels, bitmap, bitmap, frame, frame]
          .map(texts);
        frame.close();
        return Promise.all(all);"""
    )
    assert found == [["BOX-7"]] * 11


def test_a_result_has_the_members_of_the_api(run):
    found, is_rect = run(
        """const [found] = await detector.detect(image), box = found.boundingBox;
        return [{ ...found, boundingBox: box.toJSON() }, box instanceof DOMRectReadOnly];"""
    )
    assert is_rect
    assert found["format"] == "code_39"
    box = found["boundingBox"]
    assert (box["left"], box["width"]) == pytest.approx((20, 2 * (7 * 16 - 1)), abs=1)
    corners = [(corner["x"], corner["y"]) for corner in found["cornerPoints"]]
    sides = [("left", "top"), ("right", "top"), ("right", "bottom"), ("left", "bottom")]
    assert corners == [pytest.approx((box[x], box[y]), abs=2) for x, y in sides]


def test_it_refuses_what_the_api_refuses(run):
    assert run(
        """const outcome = (work) => Promise.resolve().then(work).catch((error) => error.name);
        const closed = new VideoFrame(canvas, { timestamp: 0 });
        closed.close();
        return Promise.all([
          () => BarcodeDetector.getSupportedFormats(),
          () => new BarcodeDetector({ formats: [] }),
          () => new BarcodeDetector({ formats: ["unknown"] }),
          () => new BarcodeDetector({ formats: ["qr_code"] }).detect(image),
          () => new BarcodeDetector(undefined, { pattern: "BAG" }).detect(image),
          () => texts(new OffscreenCanvas(0, 0)),
          () => texts("label.png"),
          () => texts(closed),
          () => texts(new Blob(["no picture"])),
        ].map(outcome));"""
    ) == [["code_39"], "TypeError", "TypeError", [], [], [], "TypeError", *["InvalidStateError"] * 2]
