import runpy
from pathlib import Path

import pytest

import scan39

ROOT = Path(__file__).resolve().parents[2]


def test_the_typed_options_are_those_of_the_list():
    for path, text in runpy.run_path(str(ROOT / "scripts/write_options.py"))["files"]().items():
        assert path.read_text() == text, f"{path.name} is out of date: run ./dev options"


@pytest.mark.parametrize("option", scan39.describe_options(), ids=lambda option: option.name)
def test_each_option_is_a_keyword(option):
    preset = int(option.preset) if option.type == "int" else option.preset
    assert scan39.StreamDecoder(**{option.name: preset}).options == {option.name: preset}
    with pytest.raises(TypeError, match=option.name):
        scan39.StreamDecoder(**{option.name: object()})
