# SPDX-License-Identifier: GPL-2.0-only
"""The clock of a replay, and the rules that it broke."""
US = 1_000
MS = 1_000_000
# Earlier than anything that can be waited for.
LONG_AGO = -10**18

# One mistake in a frame loop repeats for as long as the run lasts.
_MOST_VIOLATIONS = 1000


class Report:
    def __init__(self) -> None:
        self.now = 0
        self.violations: list[str] = []

    def violation(self, cause: str) -> None:
        if len(self.violations) < _MOST_VIOLATIONS:
            self.violations.append(f"{self.now / 1e9:.9f} s: {cause}")

    def at_least(self, needed: int, actual: int, what: str) -> None:
        if actual < needed:
            self.violation(f"{what} was {_duration(actual)}, under {_duration(needed)}")

    def waited(self, needed: int, since: int, what: str) -> None:
        self.at_least(needed, self.now - since, what)


def _duration(nanoseconds: int) -> str:
    if nanoseconds >= MS:
        return f"{nanoseconds / MS:g} ms"
    return f"{nanoseconds} ns"
