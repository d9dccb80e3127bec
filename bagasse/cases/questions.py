"""A few plain questions that make a first case."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from bagasse.cases.case import Case
from bagasse.cases.reading import parse


@dataclass(frozen=True)
class Questions:
    title: str
    about: str
    gas_path: list[str]
    asked: dict[str, str]  # each name, with an example
    assumed: dict[str, str]
    label: str  # begins its case's title
    is_rating: bool = False  # so that it is sized at the load given, and follows another

    def case(self, answers: Mapping[str, str]) -> Case:
        """A typical bagasse, in a boiler with these answers in place of the examples."""
        lines = (f'{name} = "{value}"' for name, value in (self.asked | self.assumed).items())
        case = parse("\n".join([f"gas_path = {self.gas_path}", *lines]), "boiler").set(answers)
        return replace(case, title=f"{self.label} of a {({**self.asked, **answers})['steam.flow']} boiler")


@cache
def jobs() -> dict[str, Questions]:
    text = Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")
    return {name: Questions(**job) for name, job in tomllib.loads(text).items()}
