# SPDX-License-Identifier: GPL-2.0-only
"""A user of `oledctl setup` who gives the answers that a test has planned, and takes all others from the glass."""
import re
from collections.abc import Mapping, Sequence

from models import Panel

from . import live, scripted_user

# The answers, in turn, to the questions that fit each pattern. An answer is a choice's number, or keys that end with
# Enter or a control key, or else some words of the choice.
Plan = Mapping[str, Sequence[int | str]]


class PlannedUser:
    def __init__(self, dialogues: Mapping[str, tuple[str, Plan]]) -> None:
        """For the key of each `converse`: its panel and its plan."""
        self._panels = {key: panel for key, (panel, _) in dialogues.items()}
        self._plans = {key: {pattern: list(answers) for pattern, answers in plan.items()}
                       for key, (_, plan) in dialogues.items()}

    def __call__(self, key: str, question: str, panels: Mapping[str, Panel]) -> str:
        for pattern, answers in self._plans[key].items():
            if answers and re.search(pattern, question):
                answer = answers.pop(0)
                if isinstance(answer, int):
                    return f"{answer}\n"
                if answer.endswith(("\n", live.CONTROL_C, live.CONTROL_D)):
                    return answer
                return scripted_user.choose(question, answer)
        return scripted_user.answer(question, panels[self._panels[key]])

    def unfinished(self) -> dict[str, Plan]:
        """The plans with an answer that was never asked for."""
        return {key: plan for key, plan in self._plans.items() if any(plan.values())}
