"""What a reading has decided, and what it doubts."""

from ..._doubt import Doubt
from ..._wording import by_mouse

_TOPICS = ("rows", "values", "dates", "order of dates", "decimal sign", "missing")


class Account:
    def __init__(self, facts: dict[str, list[str]] | None = None) -> None:
        self.facts = facts or {topic: [] for topic in _TOPICS}  # several files may share them
        self.doubts: list[Doubt] = []

    def note(self, topic: str, fact: str) -> None:
        if fact and (topic == "missing" or fact not in self.facts[topic]):
            self.facts[topic].append(fact)

    def doubt(self, key: str, cause: str, effect: str = "", cure: str = "") -> None:
        self.doubts.append(Doubt(key, cause, effect, cure, by_mouse(cure)))
