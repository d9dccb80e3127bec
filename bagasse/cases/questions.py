"""The few plain questions with which the workbench makes a first case. They are in `questions.toml`."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from bagasse.cases.case import Case
from bagasse.cases.reading import parse


@dataclass(frozen=True)
class Questions:
    """What one job, such as a test or a design, asks the user for and what it assumes."""

    title: str
    about: str
    gas_path: list[str]
    asked: dict[str, str]  # maps each name to an example of its value
    assumed: dict[str, str]  # maps each name to its value
    label: str  # the first word of the case's title
    is_rating: bool = False  # whether the surfaces are sized at the given load, so that other loads can be tried

    def case(self, answers: Mapping[str, str]) -> Case:
        """Make the job's case, with a typical bagasse. A question that has no answer keeps its example."""
        lines = [f"gas_path = {self.gas_path}"]
        for name, value in (self.asked | self.assumed).items():
            lines.append(f'{name} = "{value}"')
        with_examples = parse("\n".join(lines), "boiler")
        steam_flow = answers.get("steam.flow", self.asked["steam.flow"])
        return replace(with_examples.set(answers), title=f"{self.label} of a {steam_flow} boiler")


@cache
def jobs() -> dict[str, Questions]:
    """Map the name of each job to its questions."""
    text = Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")
    return {name: Questions(**job) for name, job in tomllib.loads(text).items()}
