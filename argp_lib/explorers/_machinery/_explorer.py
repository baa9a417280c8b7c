"""Controls around a drawing function."""

import base64
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import ipywidgets as widgets

from ...plots._pictures import png, quick_png, stacked, text_picture
from ._canvas import Canvas, shared_canvas
from ._controls import shown_value
from ._guard import DRAWING, guarded

_WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


class Explorer:
    """Controls around a figure, which is drawn again whenever one of them moves.

    Parameters
    ----------
    draw
        Called as `draw(*axes, **values of the controls)`. It gets empty axes each time, and returns
        a caption. Frames are fastest when limits and labels stay the same. An `ArgpError` from it
        is explained in place of the picture.
    controls
        A dict with a widget for each named argument of `draw`: see `slider`, `notches`, `choice`.
    panels
        The relative widths of the axes.
    height
        Of the figure, in inches.
    random
        Add a "new sample" button, which counts up a further argument of `draw`, `seed`, from 0.

    Attributes
    ----------
    controls
        The widgets by name. Setting the `value` of one draws a new frame.
    caption
        The text below the picture, with any warnings of the library.
    error
        The exception that a fault in `draw` raised, or None. An `ArgpError` is no fault.
    widget
        The controls, the picture and the caption as one widget.

    Examples
    --------
    >>> def draw(ax, beta):
    ...     model = al.ARGP(xi=0.25, sigma=1, beta=beta)
    ...     al.plots.path(ax, model.simulate(200, rng=0))
    ...     return f"θ = {model.extremal_index:.2f}"
    >>> explorer = al.explorers.Explorer(draw, {"beta": al.explorers.slider("β", 0, 0.9, 0.1, 0.8)})
    >>> explorer.controls["beta"].value = 0.5
    >>> explorer.caption
    'θ = 0.50'
    """

    def __init__(
        self,
        draw: Callable[..., str | None],
        controls: Mapping[str, widgets.Widget],
        *,
        panels: Sequence[float] = (1,),
        height: float = 3.9,
        random: bool = False,
    ) -> None:
        self.controls = dict(controls)
        self.caption = ""
        self.error: Exception | None = None  # a fault in `draw`, as opposed to "no answer"
        self._draw, self._panels, self._height = draw, tuple(panels), height
        self._seed = {"seed": 0} if random else {}
        self._image = widgets.Image(format="png", layout={"max_width": "100%", "width": "960px"})
        self._text = widgets.HTML(layout={"max_width": "960px"})

        row = list(self.controls.values())
        for control in row:
            control.observe(self.redraw, "value")
        if random:
            row.append(widgets.Button(description="new sample", icon="refresh"))
            row[-1].on_click(lambda _: self.new_sample())
        box = widgets.Box(row, layout={"flex_flow": "row wrap", "max_width": "960px"})
        self.widget = widgets.VBox([box, self._image, self._text])
        self.redraw()

    @property
    def picture(self) -> bytes:
        """The current frame, as PNG."""
        return bytes(self._image.value)

    def new_sample(self) -> None:
        """What the "new sample" button does: draw again with the next `seed`.

        Examples
        --------
        >>> explorer = al.explorers.Explorer(lambda ax, seed: f"seed {seed}", {}, random=True)
        >>> explorer.new_sample()
        >>> explorer.caption
        'seed 1'
        """
        self._seed = {name: seed + 1 for name, seed in self._seed.items()}
        self.redraw()

    def _values(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()} | self._seed

    def redraw(self, _change: object = None) -> None:
        """Draw again; needed only if `draw` depends on something besides the controls.

        Examples
        --------
        >>> values = [3, 5]
        >>> explorer = al.explorers.Explorer(lambda ax: f"{len(values)} days", {})
        >>> values.append(4)
        >>> explorer.redraw()
        >>> explorer.caption
        '3 days'
        """
        with DRAWING:
            outcome = guarded(self._draw_frame)
            self.caption, self.error = outcome.text, outcome.fault
            if not outcome.answered:
                self._image.value = quick_png(text_picture([outcome.message], self._height))
            self._text.value = outcome.html

    def _draw_frame(self) -> str:
        canvas = shared_canvas(self._panels, self._height)
        if canvas.is_busy:  # a drawing function has moved a control, or made an explorer
            canvas = Canvas(self._panels, self._height)
        with canvas.drawing() as axes:
            caption = self._draw(*axes, **self._values())
        self._image.value = quick_png(canvas.render())
        return caption or ""

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """The live widget, and a still for readers without a kernel."""
        settings = "; ".join(
            f"{control.description}: {shown_value(control)}" for control in self.controls.values()
        )
        with DRAWING:
            note = f"A still; the controls move in a running lesson. {settings}."
            footer = text_picture([self.caption, note])
            still = png(stacked(self.picture, footer), compression=9)
        return {
            # Written out, because a widget of ipywidgets 7 has no bundle to ask for.
            _WIDGET_VIEW: {
                "version_major": 2,
                "version_minor": 0,
                "model_id": self.widget.model_id,
            },
            "image/png": base64.b64encode(still).decode(),
            "text/plain": "<explorer>" if self.error is None else self.caption,
        }
