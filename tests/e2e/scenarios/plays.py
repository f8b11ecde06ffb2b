"""The examples of the test cases, and the plays that each of them names."""

import dataclasses
from typing import Callable

from .phone import Phone, Variant

EXAMPLES = []


@dataclasses.dataclass
class Example:
    test: str
    function: Callable
    options: tuple
    found_by_all: bool
    phone: dict

    def play(self, variant=None, **phone):
        player = Phone(variant, **{**self.phone, **phone})
        self.function(player)
        return player

    def plays(self):
        """Each variant with its messages; the first is the one that passes."""
        passing = self.play()
        yield Variant("it passes", "pass"), passing.messages
        for variant in passing.variants:
            yield variant, self.play(variant).messages


def example(*tests, options=(), found_by_all=True, **phone):
    """The function plays these test cases. `options` go to sipverdict, and the rest to Phone.

    Without `found_by_all`, `--test all` must not take the play for a run of the test case.
    """
    def add(function):
        for test in tests:
            settings = {"access": "NR" if test.startswith("5-") else "LTE", "test": test, **phone}
            EXAMPLES.append(Example(test, function, tuple(options), found_by_all, settings))
        return function
    return add
