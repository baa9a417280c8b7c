"""Finished pictures: text as a picture, several as one, and PNG."""

import io
import struct
import textwrap
import zlib
from collections.abc import Sequence

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from ._labels import plain_label

WIDTH = 9.6  # inches, at 100 dots each


def pixels_of(agg: FigureCanvasAgg) -> Image.Image:
    return Image.frombytes("RGB", agg.get_width_height(), agg.buffer_rgba(), "raw", "RGBX")


def text_picture(paragraphs: Sequence[str], height: float | None = None) -> Image.Image:
    lines = [line for paragraph in paragraphs for line in textwrap.wrap(paragraph, 125)]
    figure = Figure(figsize=(WIDTH, height or 0.1 + 0.19 * len(lines)), dpi=100)
    figure.text(0.005, 0.5, plain_label("\n".join(lines)), va="center", fontsize=9.5)
    agg = FigureCanvasAgg(figure)
    agg.draw()
    return pixels_of(agg)


def stacked(*pictures: Image.Image | bytes) -> Image.Image:
    """One below the other. Bytes are a PNG."""
    images = [Image.open(io.BytesIO(p)) if isinstance(p, bytes) else p for p in pictures]
    return Image.fromarray(np.vstack([np.asarray(image) for image in images]))


def png(image: Image.Image, compression: int) -> bytes:
    buffer = io.BytesIO()
    image.save(buffer, "png", compress_level=compression)
    return buffer.getvalue()


def quick_png(image: Image.Image) -> bytes:
    """Pillow tries five filters on each row, which takes a third of a frame's time. Use none."""
    rows = np.zeros((image.height, 1 + 3 * image.width), np.uint8)  # the first byte: no filter
    rows[:, 1:] = np.asarray(image).reshape(image.height, -1)
    header = struct.pack(">IIBBBBB", image.width, image.height, 8, 2, 0, 0, 0)  # 8-bit RGB
    chunks = [b"IHDR" + header, b"IDAT" + zlib.compress(rows.data, level=1), b"IEND"]
    framed = [struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in chunks]
    return b"".join([b"\x89PNG\r\n\x1a\n", *framed])
