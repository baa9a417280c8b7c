"""What marking finds out about one submission."""

from dataclasses import dataclass, field

from .hand_marks import HandMark
from .submission import Cell


@dataclass
class Result:
    assignment: str
    student: str
    refusal: str = ""  # the status, if there are no marks
    reason: str = ""  # for a refusal, as the student may read it
    cells: list[Cell] = field(default_factory=list)
    scores: dict[str, float] = field(default_factory=dict)
    failures: dict[str, str] = field(default_factory=dict)
    written: dict[str, str] = field(default_factory=dict)
    by_hand: dict[str, HandMark] = field(default_factory=dict)  # for the answers that were given
    notes: list[str] = field(default_factory=list)  # for the lecturer alone
    code: str = ""

    @property
    def automatic(self) -> float:
        return sum(self.scores.values())

    @property
    def hand_total(self) -> float | None:
        """None until every written answer is marked."""
        marks = [one.mark for one in self.by_hand.values()]
        return None if None in marks else sum(filter(None, marks))
