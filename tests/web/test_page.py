import subprocess

from ports import reference
from ports.browser import open_page

COUNT_BEEPS = """() => {
  const start = OscillatorNode.prototype.start;
  globalThis.beeps = 0;
  OscillatorNode.prototype.start = function () { ++globalThis.beeps; start.call(this); };
}"""
HAS_GREEN_OUTLINE = """() => {
  const canvas = document.querySelector("scan39-scanner").shadowRoot.querySelector("canvas");
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return new Uint32Array(data.buffer).filter((pixel) => pixel === 0xff66dd00).length > 500;
}"""
# Keeps the scanner's events but those of each frame, and every track that a camera gives.
RECORD = """() => {
  globalThis.scanner = document.querySelector("scan39-scanner");
  Object.assign(globalThis, { log: [], tracks: [] });
  const words = (detail) =>
    detail?.text ?? detail?.message ?? detail?.noRead?.hint ?? detail?.messages[0].text;
  for (const type of ["start", "stop", "scan", "cycle", "error"])
    scanner.addEventListener(type, ({ detail }) => log.push(`${type} ${words(detail) ?? ""}`.trim()));
  const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
  navigator.mediaDevices.getUserMedia = async (wishes) => {
    const stream = await open(wishes);
    tracks.push(...stream.getTracks());
    return stream;
  };
}"""
# Chromium's fake cameras have no torch.
ADD_TORCH = """() => {
  MediaStreamTrack.prototype.getCapabilities = () => ({ torch: true });
  MediaStreamTrack.prototype.applyConstraints = async (wishes) => (globalThis.lit = wishes.advanced[0].torch);
}"""


def label_camera(folder, text):
    """Upright, as a phone is held."""
    reference.make_label(text, folder / "label.png")
    still = ["-loop", "1", "-t", "0.2", "-i", folder / "label.png", "-vf", "pad=1280:1920:60:900:white"]
    return make_camera(folder / "label.y4m", *still)


def wait_for_log(page, *lines):
    page.wait_for_function("(count) => log.length >= count", arg=len(lines))
    assert page.evaluate("log.splice(0)") == list(lines)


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
    with open_page(label_camera(tmp_path, text)) as page:
        page.get_by_label("Full ASCII").check()
        page.get_by_role("button").click()
        assert page.locator("li").text_content() == text
        assert page.locator("#x").count() == 0
        result = page.locator("li").bounding_box()
        assert result["y"] + result["height"] < page.viewport_size["height"]
        assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"]
        page.screenshot(path=reference.ROOT / "build-web/page-upright.png")


def test_the_page_says_when_there_is_no_camera():
    with open_page() as page:
        page.get_by_role("button").click()
        page.get_by_text("No camera: ").wait_for()
        assert page.get_by_role("button").is_enabled()


def test_it_stops_frees_the_camera_and_starts_again(tmp_path):
    with open_page(label_camera(tmp_path, "BOX")) as page:
        page.evaluate(RECORD)
        for stop in (
            "scanner.shadowRoot.querySelector('button').click()",
            "scanner.stop()",
            "scanner.remove()",
        ):
            page.get_by_role("button", name="Start").click()
            wait_for_log(page, "start", "scan BOX")
            page.evaluate(stop)
            wait_for_log(page, "stop")
        page.evaluate("async () => { const started = scanner.start(); await scanner.stop(); await started; }")
        wait_for_log(page, "stop")
        assert page.evaluate("tracks.map((track) => track.readyState)") == ["ended"] * 3


def test_it_outlives_a_bad_frame_and_tells_of_a_bad_option_and_a_lost_camera(tmp_path):
    with open_page(label_camera(tmp_path, "BOX")) as page:
        page.evaluate(RECORD)
        page.evaluate("scanner.options = { noReadAfter: -1 }; scanner.start().catch(() => {})")
        wait_for_log(page, "error noReadAfter is -1 ms, and must be at least 0", "stop")
        page.screenshot(path=reference.ROOT / "build-web/page-error.png")
        page.evaluate(
            """() => {
              const good = createImageBitmap;
              let bad = 3;
              createImageBitmap = (video) =>
                (bad-- > 0 ? Promise.reject(new Error("bad frame")) : good(video));
              scanner.options = {};
              return scanner.start();
            }"""
        )
        wait_for_log(page, "start", "error bad frame", "scan BOX")
        assert page.get_by_role("alert").text_content() == ""
        page.evaluate("tracks.at(-1).dispatchEvent(new Event('ended'))")
        wait_for_log(page, "error The camera is gone", "stop")


def test_it_reads_in_cycles_and_can_be_paused(tmp_path):
    with open_page(label_camera(tmp_path, "BOX")) as page:
        page.evaluate(RECORD)
        page.evaluate("""scanner.setAttribute("options", '{ "cycle": 600000 }'); scanner.start()""")
        page.evaluate("scanner.trigger(1)")
        wait_for_log(page, "start", "scan BOX", "cycle BOX")
        page.evaluate(
            "async () => { await scanner.pause(); await scanner.trigger(); await scanner.endCycle(); }"
        )
        wait_for_log(page, "cycle no_frames")
        page.evaluate(
            "async () => { await scanner.reset(); await scanner.resume(); await scanner.trigger(); }"
        )
        wait_for_log(page, "scan BOX", "cycle BOX")


def test_a_camera_is_chosen_and_its_torch_is_lit():
    with open_page(2) as page:
        page.evaluate(RECORD)
        page.evaluate("scanner.start()")
        assert page.get_by_role("button", name="Torch").count() == 0
        page.evaluate(ADD_TORCH)
        (second,) = page.get_by_label("Camera").select_option(index=1)
        page.get_by_role("button", name="Torch").click()
        page.wait_for_function("() => scanner.torch && lit")
        assert page.evaluate("scanner.camera") == second
        assert page.evaluate("tracks.map((track) => track.readyState)") == ["ended", "live"]
        page.screenshot(path=reference.ROOT / "build-web/page-controls.png")
