"""Record the whole course once for a run of the tests, with the fewest frames that have it all."""

import os
from ast import literal_eval
from base64 import b64decode
from io import BytesIO

import numpy as np
import pytest
from PIL import Image

from bankput.cli import main
from bankput.explorers.controls import Slider
from bankput.lessons import course_root

SETTLED = "explorers.every((explorer) => !explorer.busy)"


def build(tmp_path_factory, *words):
    """Run a command with one frame asked for, which gives every mix of the experiments' stops."""
    recordings = tmp_path_factory.getbasetemp() / "recordings"
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BANKPUT_CACHE", os.environ.get("BANKPUT_CACHE", str(recordings)))
        assert main([*map(str, words), "--frames=1", f"--course={course_root()}"]) == 0


def setting_of(figure, explorer):
    """Read off the page where an explorer's controls stand, as `Explorer.set` takes it."""
    shown = figure.locator("label").evaluate_all(
        "all => all.map(it => it.querySelector('b, option:checked').textContent)"
    )
    return {
        name: literal_eval(text)
        if isinstance(control, Slider)
        else next(option for option in control.options if str(option) == text)
        for (name, control), text in zip(explorer.controls.items(), shown, strict=True)
    }


def drawn(figure):
    """The pixels on a figure's canvas. A page from a disk would not give them up."""
    address = figure.locator("canvas").evaluate("canvas => canvas.toDataURL()")
    png = b64decode(address.partition(",")[2])
    return np.asarray(Image.open(BytesIO(png)).convert("RGB"), dtype=np.int16)
