import subprocess

import pytest

from ports import reference
from ports.browser import open_page


@pytest.fixture(scope="module")
def run():
    """Runs the body of an async function in Chromium, with the module's exports at hand."""
    with open_page() as page:
        yield lambda body, argument=None: page.evaluate(
            f"""async (argument) => {{
              const {{ read, Reader, StreamDecoder, Scan39Error }} = await scan39();
              const still = await pgm("stills/000.pgm");
              {body}
            }}""",
            argument,
        )


def test_stills_give_the_native_values_and_corners(run):
    results = run(
        """const reader = new Reader(), results = [];
        for (const name of argument) results.push([reader.read(await pgm("stills/" + name)), reader.unread]);
        return results;""",
        [still["source"] for still in reference.STILLS],
    )
    for (symbols, unread), still in zip(results, reference.STILLS, strict=True):
        assert [(symbol["text"], symbol["raw"], symbol["symbologyId"]) for symbol in symbols] == [
            (native["text"], native["raw"], native["symbology_id"]) for native in still["symbols"]
        ], still["source"]
        assert [label["hint"] for label in unread] == [label["hint"] for label in still.get("unread", [])]
        for symbol, native in zip(symbols, still["symbols"], strict=True):
            for corner, expected in zip(symbol["corners"], native["corners"], strict=True):
                assert [corner["x"], corner["y"]] == pytest.approx(expected, abs=1), still["source"]
            assert [symbol["centre"]["x"], symbol["centre"]["y"]] == pytest.approx(native["centre"], abs=1)
            assert abs((symbol["angle"] - native["angle"] + 180) % 360 - 180) < 0.5
            assert symbol["elementSize"] == pytest.approx(native["element_size"], abs=0.05)


def test_every_frame_of_the_demo_gives_its_messages(run):
    events = run(
        """const decoder = new StreamDecoder({ append: true }), events = [];
        for (const [index, name] of argument.entries())
          events.push(...decoder.push(await pgm("demo/" + name), (index * 1000) / 30).events);
        return [...events, ...decoder.finish().events];""",
        [path.name for path in reference.DEMO_FRAMES],
    )
    assert [event["text"] for event in events if event["kind"] == "message"] == reference.DEMO_MESSAGES
    assert len({event["labelId"] for event in events if event["kind"] == "lost"}) == reference.DEMO_LABELS
    assert all(event["timestamp"] == pytest.approx(event["frame"] * 1000 / 30) for event in events)


def test_image_data_and_each_type_of_option(run):
    text = reference.STILLS[0]["symbols"][0]["text"]
    counts = run(
        """const image = new ImageData(still.width, still.height);
        still.data.forEach((grey, index) => image.data.fill(grey, index * 4, index * 4 + 4));
        return argument.map((options) => read(image, options).length);""",
        [
            {"charset": text, "maxGap": 6.5, "fullAscii": False, "roi": [20, 20, 440, 320]},
            {"charset": "X"},
            {"minLength": 20},
            {"roi": [0, 0, 100, 100]},
            {"format": "vin"},
            {},
        ],
    )
    assert counts == [1, 0, 0, 0, 0, 1]


def test_black_bars_on_a_transparent_canvas(run):
    texts = run(
        """const pen = new OffscreenCanvas(300, 150).getContext("2d");
        let x = 50;
        [...argument].forEach((width, index) => {
          if (index % 2 === 0) pen.fillRect(x, 40, width * 3, 60);
          x += width * 3;
        });
        return read(pen.getImageData(0, 0, 300, 150)).map((symbol) => symbol.text);""",
        "1311313111" + "1131311311" + "131131311",
    )
    assert texts == ["P"]


def test_a_frame_carries_its_region_and_token(run):
    assert run(
        """const corner = { roi: [0, 0, 100, 100] }, roi = [20, 100, 440, 160];
        const reader = new Reader(corner), decoder = new StreamDecoder({ ...corner, confirm: 1 });
        const results = [decoder.push(still, 0), decoder.push(still, 33, { roi, token: 2 ** 53 - 1 })];
        return [
          [reader.read(still, { roi }).length, reader.read(still).length],
          ...results.map(({ labels, width, height, token }) => [labels.length, width, height, token]),
        ];"""
    ) == [[1, 0], [0, 480, 360, 0], [1, 480, 360, 2**53 - 1]]


def test_the_append_buffer_can_be_flushed(run):
    assert run(
        """const decoder = new StreamDecoder({ append: true });
        for (const [index, name] of argument.entries()) {
          decoder.push(await pgm("demo/" + name), (index * 1000) / 30);
          if (decoder.appendBuffer) break;
        }
        return [decoder.appendBuffer, decoder.flushAppend().text, decoder.flushAppend() === undefined];""",
        [path.name for path in reference.DEMO_FRAMES],
    ) == ["ORDER/", "ORDER/", True]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("read(still, { colour: true })", "unknown option 'colour'"),
        ("read(still, { confirm: 2 })", "unknown option 'confirm'"),
        ("read(still, { check: 'yes' })", "use none, verify or strip"),
        ("read(still, { minLength: 0 })", "minLength is 0"),
        ("read(still, { fullAscii: 'maybe' })", "fullAscii is 'maybe', and must be true or false"),
        ("read(still, { roi: [1, 2, 3] })", "roi is 1,2,3"),
        ("read(still, { roi: [0, 0, 5000, 10] })", "region of interest"),
        ("read({ ...still, height: 361 })", "bytes"),
        ("read({ ...still, width: 2 ** 32 + 480 })", "width is"),
        ("read({ ...still, format: 'cmyk' })", "cmyk"),
        ("read(null)", "a frame needs data"),
        ("new StreamDecoder().push(still, NaN)", "timestamp is NaN"),
        ("new StreamDecoder().push(still, 0, { token: -1 })", "token is -1"),
        ("new Reader().read(still, { roi: [0, 0, 481, 9] })", "region of interest"),
        ("const reader = new Reader(); reader.close(); reader.close(); reader.read(still)", "closed"),
    ],
)
def test_bad_input_names_its_cause(run, call, cause):
    caught = f"try {{ {call} }} catch (error) {{ return error instanceof Scan39Error && error.message; }}"
    assert cause in run(caught)


def test_a_stream_goes_on_after_many_errors(run):
    # More than the module's stack would last for, if an error left it as it was.
    assert run(
        """const decoder = new StreamDecoder({ roi: [0, 0, 480, 360] });
        let errors = 0;
        for (let i = 0; i < 20000; ++i) {
          try { decoder.push({ data: new Uint8Array(4), width: 1, height: 1 }, i); } catch { ++errors; }
        }
        const events = [0, 1, 2].flatMap((i) => decoder.push(still, 30000 + i * 33).events);
        return [errors, events.filter(({ kind }) => kind === "message").map(({ text }) => text)];"""
    ) == [20000, [reference.STILLS[0]["symbols"][0]["text"]]]


def test_the_types_accept_what_is_right_and_refuse_what_is_wrong(tmp_path):
    (tmp_path / "user.ts").write_text(
        f"""import {{ read, StreamDecoder }} from "{reference.ROOT}/build-web/site/scan39/scan39.js";
        const text: string = read(new ImageData(1, 1), {{ check: "strip" }})[0].text;
        // @ts-expect-error
        new StreamDecoder({{ check: "yes" }});
        // @ts-expect-error
        read(new ImageData(1, 1), {{ append: true }});"""
    )
    flags = ["--noEmit", "--strict", "--skipLibCheck", "--target", "ES2021", "--moduleResolution", "node"]
    subprocess.run(["/usr/bin/tsc", *flags, "user.ts"], cwd=tmp_path, check=True)


def test_a_cycle_of_one_frame_and_a_refusal(run):
    read, refused = run(
        """return [{}, { minLength: "200" }].map((options) => {
          const decoder = new StreamDecoder({ cycle: 500, ...options });
          decoder.trigger(7);
          decoder.push(still, 0);
          return decoder.endCycle().cycle;
        });"""
    )
    text = reference.STILLS[0]["symbols"][0]["text"]
    assert (read["token"], read["end"], read["messages"][0]["text"]) == (7, "stopped", text)
    assert (refused["noRead"]["text"], refused["noRead"]["rule"]) == (text, "minLength")


def test_another_reader_gets_other_barcodes_and_its_errors_end_nothing(run):
    assert run(
        """const paper = Array(60).fill(255);
        const widths = [..."2112141113231311231123131323112131313113212331112"];
        const bars = widths.flatMap((width, i) => Array(3 * width).fill((i % 2) * 255));
        const row = [...paper, ...bars, ...paper];
        const frame = { data: Uint8Array.from(Array(60).fill(row).flat()), width: row.length, height: 60 };
        const errors = [];
        addEventListener("error", ({ error }) => errors.push(error.message));
        const readers = [
          ({ data }) => ({ text: `darkest ${data.reduce((a, b) => Math.min(a, b))}`, symbologyId: "]C0" }),
          (crop) => read(crop),
          () => "plain",
        ];
        const texts = readers.map((otherReader) =>
          read({ ...frame, format: "grey8" }, { otherReader }).map((each) => each.symbologyId + each.text));
        return [...texts, errors];"""
    ) == [["]C0darkest 0"], [], ["]X0plain"], ["an otherReader must not use scan39"]]
