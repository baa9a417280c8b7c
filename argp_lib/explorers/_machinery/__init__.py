"""What every explorer is made of: controls, a canvas, and the loop between them."""

from ._controls import choice, labelled, notches, slider, switch
from ._explorer import Explorer
from ._recent import remembered

__all__ = ["Explorer", "choice", "labelled", "notches", "remembered", "slider", "switch"]
