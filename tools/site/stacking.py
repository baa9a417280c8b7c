"""A wide picture cut up for a phone: its panels one below the other, and its legend wrapped.

Only the pixels are read, so this serves a lesson's saved figures and an explorer's frames alike.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PIL import Image

# All in pixels of the picture.
_LINE = 440  # so much of it fills a phone's width, with letters that can still be read
_TALL = 45  # a taller band holds axes
_AXIS = 70  # a longer horizontal stroke belongs to axes
_MARGIN = 12  # credits and captions start within it, and labels do not
_BETWEEN_ENTRIES, _SAMPLE = 13, 32  # of a legend: the least gap, and the widest sample of a line
_PAD, _TICK = 4, 7

Span = tuple[int, int]  # the end is not included
Ink = NDArray[np.bool_]


class Piece(NamedTuple):
    """A box of the picture, and its place and magnification on the sheet."""

    x: int
    y: int
    width: int
    height: int
    to_x: int
    to_y: int
    scale: float = 1


class Sheet(NamedTuple):
    width: int
    height: int
    layouts: list[list[Piece]]  # for each picture


def stack(pictures: Iterable[Image.Image]) -> Sheet:
    """The pictures have one size, and their panels get the same places, so that nothing jumps."""
    darkest, inks = np.array([[[255] * 3]], np.uint8), []
    for picture in pictures:
        pixels = np.asarray(picture.convert("RGB"))
        inks.append(_ink(pixels))
        if not _is_message(inks[-1]):
            darkest = np.minimum(darkest, pixels)
    parts: list[Span | list[Piece]] = []  # the rows of a line of text, or a panel
    for is_text, bands in _blocks(darkest):
        parts += bands if is_text else _panels(_ink(darkest), bands)
    width = max([_LINE, *(_size(part)[0] for part in parts if isinstance(part, list))])

    layouts, height = _laid_out(parts, inks, width)
    for number, ink in enumerate(inks):
        if _is_message(ink):
            (layouts[number],), own_height = _laid_out(_runs(ink.any(axis=1)), [ink], width)
            height = max(height, own_height)
    return Sheet(width, height, layouts)


def for_a_phone(picture: Image.Image) -> Image.Image:
    sheet = stack([picture])
    result = Image.new("RGB", (sheet.width, sheet.height), "white")
    for p in sheet.layouts[0]:
        box = picture.crop((p.x, p.y, p.x + p.width, p.y + p.height))
        size = round(p.width * p.scale), round(p.height * p.scale)
        result.paste(box.resize(size, Image.Resampling.LANCZOS), (p.to_x, p.to_y))
    return result


def _laid_out(
    parts: Sequence[Span | list[Piece]], inks: list[Ink], width: int
) -> tuple[list[list[Piece]], int]:
    """The parts one below the other, for each picture, and their height."""
    layouts: list[list[Piece]] = [[] for _ in inks]
    top = _PAD
    for part in parts:
        if isinstance(part, list):
            placed = [_placed(part, width, top, width / max(_size(part)[0], _LINE))] * len(inks)
        else:
            placed = [_placed(_wrapped(ink, part), width, top, width / _LINE) for ink in inks]
        for layout, pieces in zip(layouts, placed, strict=True):
            layout += pieces
        top = max(top, *(_size(pieces)[1] for pieces in placed))
        top += 4 * _PAD if isinstance(part, list) else 2 * _PAD
    return layouts, top


def _is_message(ink: Ink) -> bool:
    """Where a setting has no answer, an explorer shows words in place of its panels."""
    return all(bottom - top < _TALL for top, bottom in _runs(ink.any(axis=1)))


def _ink(pixels: NDArray[np.uint8]) -> Ink:
    """Compression leaves faint specks, which do not count."""
    return np.minimum(np.minimum(pixels[..., 0], pixels[..., 1]), pixels[..., 2]) < 225


def _runs(marked: ArrayLike) -> list[Span]:
    edges = np.flatnonzero(np.diff(marked, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def _columns(ink: Ink, band: Span) -> list[Span]:
    return _runs(ink[slice(*band)].any(axis=0))


def _blocks(pixels: NDArray[np.uint8]) -> list[tuple[bool, list[Span]]]:
    """The bands between blank rows, in groups: text that stands alone, and rows of panels."""
    ink = _ink(pixels)
    blocks: list[tuple[bool, list[Span]]] = []
    is_first = True
    for top, bottom in _runs(ink.any(axis=1)):
        columns = _columns(ink, (top, bottom))
        left, right = columns[0][0], ink.shape[1] - columns[-1][1]
        is_coloured = np.ptp(pixels[top:bottom], axis=2).max() > 40
        is_in_one_piece = len(_joined(columns, _AXIS, 0)) == 1  # unlike the titles of panels
        is_centred = abs(left - right) < 2 * _MARGIN
        is_legend = is_first and is_in_one_piece and (is_coloured or is_centred)
        is_credit = left < _MARGIN and columns[-1][1] > _SAMPLE  # not the tip of a y label
        is_text = bottom - top < _TALL and (is_credit or is_legend)
        is_first = is_text and not is_legend  # below the credits, another picture may begin
        if not blocks or blocks[-1][0] != is_text:
            blocks.append((bool(is_text), []))
        blocks[-1][1].append((top, bottom))
    return blocks


def _panels(ink: Ink, bands: list[Span]) -> list[list[Piece]]:
    """Each with its title and labels. Several rows may share their axes, and are cut as columns."""
    tall = [band for band in bands if band[1] - band[0] >= _TALL] or bands
    axes = _axes(ink[tall[0][0] : tall[-1][1]])
    panels: list[list[Piece]] = [[] for _ in axes]
    for band in bands:
        columns = _columns(ink, band)
        gaps = [(before[1], after[0]) for before, after in pairwise([(0, 0), *columns, (9999, 0)])]
        cuts = [_cut(gaps, left[1], right[0], band in tall) for left, right in pairwise(axes)]
        for panel, (start, end) in zip(panels, pairwise([0, *cuts, ink.shape[1]]), strict=True):
            if inked := _columns(ink[:, start:end], band):
                x, width = start + inked[0][0], inked[-1][1] - inked[0][0]
                panel.append(Piece(x, band[0], width, band[1] - band[0], x, band[0]))
    for panel, (start, _) in zip(panels[1:], axes[1:], strict=True):
        for own, first in product(list(panel), panels[0]):
            if own.y == first.y and _shares_axis(ink, own, start, axes[0][0]):
                panel.remove(own)
                panel += _with_numbers(ink, own, start - _TICK, first, axes[0][0] - _TICK)
    return [_from_the_corner(panel) for panel in panels if panel]


def _shares_axis(ink: Ink, piece: Piece, axis: int, first_axis: int) -> bool:
    """It has the first panel's ticks but no numbers, which stand further apart than letters."""
    rows = ink[piece.y : piece.y + piece.height]
    ticks, first_ticks = (_runs(rows[:, x - 3]) for x in (axis, first_axis))
    beside = rows[:, max(piece.x, axis - 18) : axis - _TICK].any(axis=1)
    has_numbers = len(_joined(_runs(beside), _MARGIN, 0)) > 1
    first_has_any = rows[:, : max(first_axis - _TICK, 0)].any()
    is_alike = piece.height >= _TALL and ticks[:2] == first_ticks[:2] != []
    return bool(is_alike and first_has_any and not has_numbers)


def _with_numbers(ink: Ink, own: Piece, edge: int, first: Piece, first_edge: int) -> list[Piece]:
    """The label moves left, for a copy of the first panel's numbers. They end at the edges."""
    beside = _columns(ink[:, :first_edge], (first.y, first.y + first.height))
    width = first_edge - _joined(beside, _PAD, 0)[-1][0]
    pieces = [
        own._replace(width=edge - own.x, to_x=own.x - width),
        first._replace(x=first_edge - width, width=width, to_x=edge - width),
        own._replace(x=edge, width=own.x + own.width - edge, to_x=edge),
    ]
    return [piece for piece in pieces if piece.width > 0]


def _axes(ink: Ink) -> list[Span]:
    """The columns that long strokes cover, from the y axis on."""
    inked = np.pad(ink.cumsum(axis=1), [(0, 0), (1, 0)])
    starts = (inked[:, _AXIS:] - inked[:, :-_AXIS] == _AXIS).any(axis=0)
    return [
        (start + int(ink[:, start : start + _MARGIN].sum(axis=0).argmax()), end + _AXIS - 1)
        for start, end in _runs(starts)
    ] or [(0, ink.shape[1])]


def _cut(gaps: list[Span], left: int, right: int, is_tall: bool) -> int:
    """Between two axes. Beside them it is the first gap, for the next part the y axis's labels."""
    between = [gap for gap in gaps if gap[1] > left and gap[0] < right]
    if not between:
        return (left + right) // 2
    wide = [gap for gap in between if gap[1] - gap[0] > _PAD] or between
    return (wide[0] if is_tall else max(between, key=lambda gap: gap[1] - gap[0]))[0]


def _wrapped(ink: Ink, band: Span) -> list[Piece]:
    """A legend breaks between its entries, and other text between its words."""
    columns = _columns(ink, band)
    parts = []
    for start, end in _joined(columns, _BETWEEN_ENTRIES, _SAMPLE):
        own = [column for column in columns if start <= column[0] < end]
        parts += _joined(own, _PAD, 0) if end - start > _LINE else [(start, end)]
    lines: list[Span] = []
    for start, end in parts:
        if lines and end - lines[-1][0] <= _LINE:
            start = lines.pop()[0]
        lines.append((start, end))
    height = band[1] - band[0]
    return [
        Piece(start, band[0], end - start, height, 0, number * (height + _PAD))
        for number, (start, end) in enumerate(lines)
    ]


def _joined(spans: list[Span], gap: int, width: int) -> list[Span]:
    """A part ends at a `gap`, once it is wider than `width`."""
    parts: list[Span] = []
    for start, end in spans:
        if parts and (start - parts[-1][1] < gap or parts[-1][1] - parts[-1][0] <= width):
            start = parts.pop()[0]
        parts.append((start, end))
    return parts


def _from_the_corner(pieces: list[Piece]) -> list[Piece]:
    left, top = min(p.to_x for p in pieces), min(p.to_y for p in pieces)
    return [p._replace(to_x=p.to_x - left, to_y=p.to_y - top) for p in pieces]


def _size(pieces: list[Piece]) -> tuple[int, int]:
    width = max((p.to_x + p.width * p.scale for p in pieces), default=0)
    return round(width), round(max((p.to_y + p.height * p.scale for p in pieces), default=0))


def _placed(pieces: list[Piece], width: int, top: int, scale: float) -> list[Piece]:
    """Magnified, in the middle of the sheet."""
    left, scale = (width - scale * _size(pieces)[0]) / 2, round(scale, 3)
    return [
        p._replace(to_x=round(left + scale * p.to_x), to_y=round(top + scale * p.to_y), scale=scale)
        for p in pieces
    ]
