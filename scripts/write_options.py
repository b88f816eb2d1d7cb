"""Writes the files that must spell each option out for a type checker. Run it through ./dev options."""

import html
import json
import textwrap
from collections.abc import Iterator
from pathlib import Path

import scan39
from scan39 import OptionDescription

ROOT = Path(__file__).resolve().parent.parent
NOTICE = "Written by ./dev options from sdk/include/scan39/option_list.hpp. Do not edit."
OPTIONS = scan39.describe_options()
CHOICES = [option for option in OPTIONS if option.type == "choice"]
READER = [option for option in OPTIONS if not option.stream]
STREAM = [option for option in OPTIONS if option.stream]


def pascal_case(name: str) -> str:
    """mod11_2 keeps its underscore, which parts two numbers."""
    return "".join("_" + word if word[0].isdigit() else word.capitalize() for word in name.split("_"))


def camel_case(name: str) -> str:
    return name[0] + pascal_case(name)[1:]


def explanation(option: OptionDescription) -> str:
    if option.type in ("int", "float"):
        return f"{option.help}. Default: {option.preset:g} {option.unit}".rstrip() + "."
    return f"{option.help}." + (f' Default: "{option.preset}".' if option.type == "choice" else "")


def python() -> Iterator[str]:
    types = {"text": "str", "rect": "tuple[int, int, int, int] | None"}

    def typed_dict(heading: str, summary: str, options: list[OptionDescription]) -> Iterator[str]:
        yield f'\n\nclass {heading}:\n    """{summary}\n\n    Attributes:'
        for option in options:
            text = f"{option.name}: {explanation(option)}"
            yield textwrap.fill(text, 110, initial_indent=" " * 8, subsequent_indent=" " * 12)
        if options is READER:
            yield "        validator: Your own test of the text; false refuses the symbol."
            yield "        other_reader: Gets each barcode of another symbology, upright and in grey."
            yield "            It returns None, the text, or the text and its symbology identifier."
        yield '    """\n'
        for option in options:
            named = pascal_case(option.name) if option.type == "choice" else types.get(option.type)
            yield f"    {option.name}: {named or option.type}"
        if options is READER:
            yield "    validator: Callable[[str], object] | None"
            yield "    other_reader: Callable[[NDArray[np.uint8]], str | tuple[str, str] | None] | None"

    yield f'"""{NOTICE}"""\n\nfrom collections.abc import Callable\nfrom typing import Literal, TypedDict\n'
    yield "import numpy as np\nfrom numpy.typing import NDArray\n"
    for option in CHOICES:
        names = "".join(f'    "{choice}",\n' for choice in option.choices)
        yield f"{pascal_case(option.name)} = Literal[\n{names}]"
    yield from typed_dict(
        "ReaderOptions(TypedDict, total=False)", "What to accept and where to look.", READER
    )
    yield from typed_dict(
        "StreamOptions(ReaderOptions, total=False)", "The ReaderOptions, and those of a stream.", STREAM
    )


def csharp() -> Iterator[str]:
    types = {"bool": "bool?", "int": "int?", "float": "double?", "text": "string", "rect": "Rect?"}

    def options_class(heading: str, modifier: str, options: list[OptionDescription]) -> Iterator[str]:
        yield "\n/// <summary>What is left null keeps its default.</summary>"
        yield f"public partial class {heading}\n{{"
        for option in options:
            name = pascal_case(option.name)
            yield f"    /// <summary>{html.escape(explanation(option), quote=False)}</summary>"
            yield f"    public {types.get(option.type, name + '?')} {name} {{ get; set; }}"
        yield f"\n    internal {modifier} void CopyTo(Settings settings)\n    {{"
        if modifier == "override":
            yield "        base.CopyTo(settings);"
        for option in options:
            yield f'        settings.Set("{option.name}", {pascal_case(option.name)});'
        yield "    }\n}"

    yield f"// {NOTICE}\n\nnamespace Scan39\n{{\n"
    for option in CHOICES:
        yield f"public enum {pascal_case(option.name)} {{ {', '.join(map(pascal_case, option.choices))} }}"
    yield from options_class("ReaderOptions", "virtual", READER)
    yield from options_class("StreamOptions : ReaderOptions", "override", STREAM)
    yield "\n}"


def typescript() -> Iterator[str]:
    rect = "readonly [x: number, y: number, width: number, height: number]"
    types = {"bool": "boolean", "int": "number", "float": "number", "text": "string", "rect": rect}
    yield f'// {NOTICE}\n\nimport type {{ OtherReader }} from "./results.js";'
    for heading, options in (("ReaderOptions", READER), ("StreamOptions extends ReaderOptions", STREAM)):
        yield f"\nexport interface {heading} {{"
        # The module has one thread, and returns no trace.
        for option in (option for option in options if option.group and option.name != "threads"):
            named = types.get(option.type) or " | ".join(map(json.dumps, option.choices))
            yield f"  /** {explanation(option)} */\n  {camel_case(option.name)}?: {named};"
        if options is READER:
            yield "  otherReader?: OtherReader;"
        yield "}"


def files() -> dict[Path, str]:
    """What each file must hold."""
    writers = {
        "python/scan39/_option_list.py": python,
        "csharp/Options.cs": csharp,
        "web/options.ts": typescript,
    }
    return {ROOT / "bindings" / name: "\n".join(lines()) + "\n" for name, lines in writers.items()}


if __name__ == "__main__":
    for path, text in files().items():
        path.write_text(text)
