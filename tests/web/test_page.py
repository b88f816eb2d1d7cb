import subprocess

from ports import reference
from ports.browser import open_page

COUNT_BEEPS = """() => {
  const start = OscillatorNode.prototype.start;
  globalThis.beeps = 0;
  OscillatorNode.prototype.start = function () { ++globalThis.beeps; start.call(this); };
}"""
HAS_GREEN_OUTLINE = """() => {
  const canvas = document.querySelector("canvas");
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return new Uint32Array(data.buffer).filter((pixel) => pixel === 0xff66dd00).length > 500;
}"""


def make_camera(path, *arguments):
    subprocess.run(["ffmpeg", "-nostdin", "-v", "error", *arguments, "-pix_fmt", "yuv420p", path], check=True)
    return path


def test_the_page_delivers_the_demos_messages_and_beeps_once_a_label(tmp_path):
    # At half speed and with an empty belt at both ends, so that a busy machine sees every label once.
    pause = "tpad=start_mode=clone:start_duration=2:stop_mode=clone:stop_duration=10"
    frames = reference.FOLDER / "demo/%03d.pgm"
    camera = make_camera(tmp_path / "demo.y4m", "-framerate", "15", "-i", frames, "-vf", pause)
    with open_page(camera) as page:
        page.evaluate(COUNT_BEEPS)
        page.get_by_label("Message append").check()
        page.get_by_role("button").click()
        page.locator("li").nth(2).wait_for()
        page.wait_for_function(HAS_GREEN_OUTLINE)
        page.screenshot(path=reference.ROOT / "build-web/page.png")
        page.wait_for_function("() => document.querySelector('li').textContent.endsWith('00042')")
        page.wait_for_function(f"() => !({HAS_GREEN_OUTLINE})()", polling=200)
        assert page.locator("li").all_text_contents()[::-1] == reference.DEMO_MESSAGES
        assert page.evaluate("beeps") == reference.DEMO_LABELS
        assert len(page.workers) == 1
    camera.unlink()


def test_decoded_text_stays_text(tmp_path):
    text = "<b id=x>&amp;</b>"
    reference.make_label(text, tmp_path / "label.png")
    still = ["-loop", "1", "-t", "0.2", "-i", tmp_path / "label.png", "-vf", "pad=1280:720:60:200:white"]
    with open_page(make_camera(tmp_path / "label.y4m", *still)) as page:
        page.get_by_label("Full ASCII").check()
        page.get_by_role("button").click()
        assert page.locator("li").text_content() == text
        assert page.locator("#x").count() == 0


def test_the_page_says_when_there_is_no_camera():
    with open_page() as page:
        page.get_by_role("button").click()
        page.get_by_text("No camera: ").wait_for()
        assert page.get_by_role("button").is_enabled()
