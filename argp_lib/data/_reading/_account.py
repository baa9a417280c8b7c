"""What a reading has decided, and what it doubts."""

import re

from ..._doubt import Doubt

_TOPICS = ("rows", "values", "dates", "order of dates", "decimal sign", "missing")


class Account:
    def __init__(self, facts: dict[str, list[str]] | None = None) -> None:
        self.facts = facts or {topic: [] for topic in _TOPICS}  # several files may share them
        self.doubts: list[Doubt] = []

    def note(self, topic: str, fact: str) -> None:
        if fact and (topic == "missing" or fact not in self.facts[topic]):
            self.facts[topic].append(fact)

    def doubt(self, key: str, cause: str, effect: str = "", cure: str = "") -> None:
        """Each argument has a control of its name, so the cure for the mouse follows."""
        by_mouse = re.sub(r"(\w+)=", r'"\1" to ', cure.replace("pass ", "set "))
        self.doubts.append(Doubt(key, cause, effect, cure, by_mouse.replace("Pass ", "Set ")))
