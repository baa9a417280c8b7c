"""The HTML of a figure, an explorer and an exercise, with the files that each needs."""

import base64
import io
import json
import math
import shutil
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any

from PIL import Image

from . import cache
from .drawing import Frames, frame_name
from .notches import Setting
from .stacking import for_a_phone, stack

_PHONE = "(max-width: 599px)"  # as in explorer.js


@dataclass
class Elements:
    """Writes files into the `site`, for a page from which `up` leads there."""

    site: Path
    up: str
    for_phones: bool = True  # a slide keeps its shape on every screen

    def figure(self, encoded: str, alt: str) -> str:
        """For phones it is a link to itself, so that a tap enlarges it."""
        wide = Image.open(io.BytesIO(base64.b64decode(encoded))).convert("RGB")
        name = f"pictures/{cache.key_of(encoded)}"
        address = self.up + name
        (self.site / "pictures").mkdir(parents=True, exist_ok=True)
        if not (self.site / f"{name}.webp").exists():
            wide.save(self.site / f"{name}.webp", lossless=True, method=1, quality=25)
        if not self.for_phones:
            return f'<img class="still" src="{address}.webp" alt="{escape(alt)}" {_size(wide)}>'
        narrow = for_a_phone(wide)
        narrow.save(self.site / f"{name}-phone.webp", quality=85, method=1)
        return (
            f'<a class="still" href="{address}.webp"><picture>'
            f'<source media="{_PHONE}" srcset="{address}-phone.webp" {_size(narrow)}>'
            f'<img src="{address}.webp" alt="{escape(alt)}" {_size(wide)} loading="lazy">'
            "</picture></a>"
        )

    def explorer(self, frames: Frames, still: str, alt: str) -> str:
        # The key in the address keeps a browser from showing the frames of an older build.
        folder = f"frames/{frames.name}-{frames.folder.name}/"
        (self.site / folder).mkdir(parents=True, exist_ok=True)
        for path in map(frames.path, frames.settings):
            if not (self.site / folder / path.name).exists():
                shutil.copyfile(path, self.site / folder / path.name)
        data = _explorer_data(frames) | {"folder": self.up + folder, "alt": alt}
        data["stacks"] = self.for_phones
        attributes = f"data-name=\"{frames.name}\" data-explorer='{_attribute(data)}'"
        return f"<argp-explorer {attributes}>{self.figure(still, alt)}</argp-explorer>"


def exercise(name: str, number: dict[str, Any]) -> str:
    attributes = f"data-exercise=\"{name}\" data-number='{_attribute(number)}'"
    return f"<argp-exercise {attributes}></argp-exercise>"


def _explorer_data(frames: Frames) -> dict[str, Any]:
    settings = frames.settings
    phone = _phone_layouts(frames, settings)
    own_captions = [frames.captions[frame_name(setting)] for setting in settings]
    captions = list(dict.fromkeys(own_captions))
    layouts = [layout for i, layout in enumerate(phone["all"]) if layout not in phone["all"][:i]]
    drawn = [sorted(set(positions)) for positions in zip(*settings, strict=True)]
    return {
        "controls": [
            {
                **{key: getattr(control, key) for key in ("name", "label", "kind", "start")},
                "notches": [(position, control.texts[position]) for position in positions],
            }
            for control, positions in zip(frames.controls, drawn, strict=True)
        ],
        "frames": {
            frame_name(setting): (captions.index(caption), layouts.index(layout))
            for setting, caption, layout in zip(settings, own_captions, phone["all"], strict=True)
        },
        "captions": captions,
        "layouts": layouts,
        "size": phone["size"],
        "phoneSize": phone["phoneSize"],
        "resets": frames.resets,
        "isGrid": len(settings) == math.prod(map(len, drawn)),
    }


def _phone_layouts(frames: Frames, settings: list[Setting]) -> dict[str, Any]:
    """Kept beside the frames, since it has to read them all."""
    method = cache.file_key(Path(__file__).with_name("stacking.py"))
    path = frames.folder / f"phone-{cache.key_of(method, str(settings))}.json"
    if not path.is_file():
        paths = [frames.path(setting) for setting in settings]
        sheet = stack(Image.open(io.BytesIO(path.read_bytes())) for path in paths)
        with Image.open(paths[0]) as first:
            found = {"size": first.size, "phoneSize": sheet[:2], "all": sheet.layouts}
        cache.write(path, found)
    return json.loads(path.read_bytes())


def _size(picture: Image.Image) -> str:
    return f'width="{picture.width}" height="{picture.height}"'


def _attribute(data: dict[str, Any]) -> str:
    """JSON for single quotes."""
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    return escape(text, quote=False).replace("'", "&#39;")
