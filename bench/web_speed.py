"""Times the browser's module in Chromium against the native core on one thread. Run it as ./dev web speed."""

import time

import scan39
from ports import reference
from ports.browser import open_page

ROUNDS = 7
IN_BROWSER = """async ([names, stream]) => {
  const { Reader, StreamDecoder } = await scan39();
  const frames = await Promise.all(names.map(pgm));
  const worker = stream ? new StreamDecoder() : new Reader();
  const start = performance.now();
  frames.forEach((frame, index) => (stream ? worker.push(frame, (index * 1000) / 30) : worker.read(frame)));
  const milliseconds = performance.now() - start;
  worker.close();
  return milliseconds;
}"""


def native_milliseconds(names: list[str], stream: bool) -> float:
    pictures = [reference.read_pgm(reference.FOLDER / name) for name in names]
    frames = [scan39.FrameView(pixels, width, height) for width, height, pixels in pictures]
    reader, decoder = scan39.Reader(threads=1), scan39.StreamDecoder(threads=1)
    start = time.perf_counter()
    for index, frame in enumerate(frames):
        decoder.push(frame, index / reference.DEMO_FPS) if stream else reader.read(frame)
    return (time.perf_counter() - start) * 1000


def main() -> None:
    stills = [f"stills/{still['source']}" for still in reference.STILLS]
    demo = [f"demo/{path.name}" for path in reference.DEMO_FRAMES]
    print(f"Milliseconds a frame, the best of {ROUNDS} rounds. Native is {scan39.vector_target()}.")
    with open_page() as page:
        for title, names, stream in (("Stills, 480 x 360", stills, False), ("Demo, 960 x 540", demo, True)):
            # They take turns, so that a busy spell slows both.
            rounds = [
                (native_milliseconds(names, stream), page.evaluate(IN_BROWSER, [names, stream]))
                for _ in range(ROUNDS)
            ]
            native, browser = (min(times) / len(names) for times in zip(*rounds, strict=True))
            print(f"{title}: native {native:.2f}, Chromium {browser:.2f}, ratio {browser / native:.1f}")


if __name__ == "__main__":
    main()
