"""Chromium, and a server on loopback for build-web/site and, as /reference, build/reference."""

import contextlib
import http.server
import threading
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from ports.reference import FOLDER, ROOT

# In every page: scan39() loads the module, and pgm(name) a picture of the reference.
HELPERS = """
globalThis.scan39 = async () => {
  const module = await import("/scan39/scan39.js");
  await module.init();
  return module;
};
globalThis.pgm = async (name) => {
  const bytes = new Uint8Array(await (await fetch("/reference/" + name)).arrayBuffer());
  const end = bytes.indexOf(10);
  const [, width, height] = new TextDecoder().decode(bytes.subarray(0, end)).split(" ").map(Number);
  return { data: bytes.subarray(end + 1), width, height, format: "grey8" };
};
"""


class Files(http.server.SimpleHTTPRequestHandler):
    def translate_path(self, path: str) -> str:
        self.directory = str(FOLDER.parent if path.startswith("/reference/") else ROOT / "build-web/site")
        return super().translate_path(path)

    def log_message(self, format: str, *args: object) -> None:
        pass


@contextlib.contextmanager
def open_page(camera: Path | int | None = None) -> Iterator[Page]:
    """The sample page on a phone. `camera` is a Y4M file to play in a loop, or a count of cameras."""
    fake, flags = "--use-fake-device-for-media-stream", ["--use-fake-ui-for-media-stream"] if camera else []
    if isinstance(camera, int):
        flags += [f"{fake}=device-count={camera}"]
    elif camera:
        flags += [fake, f"--use-file-for-fake-video-capture={camera}"]
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Files) as server, sync_playwright() as playwright:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        browser = playwright.chromium.launch(executable_path="/usr/bin/chromium-headless-shell", args=flags)
        try:
            page = browser.new_page(viewport={"width": 360, "height": 640}, is_mobile=True, has_touch=True)
            page.set_default_timeout(120_000)
            page.add_init_script(HELPERS)
            page.goto(f"http://127.0.0.1:{server.server_port}/")
            yield page
        finally:
            browser.close()
            server.shutdown()
