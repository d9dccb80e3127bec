"""Print the requirements of the package, each pinned to the lowest version that pyproject.toml declares."""

import re
import tomllib
from pathlib import Path

PYPROJECT = Path(__file__).parent.parent / "pyproject.toml"
LOWER_BOUND = re.compile(r"(?P<name>[\w.-]+)>=(?P<version>[\d.]+)(,<[\d.]+)?")


def pinned(requirement: str) -> str:
    """Turn "pint>=0.25,<1" into "pint==0.25"."""
    bound = LOWER_BOUND.fullmatch(requirement)
    if bound is None:
        return requirement
    return f"{bound['name']}=={bound['version']}"


if __name__ == "__main__":
    project = tomllib.loads(PYPROJECT.read_text("utf-8"))["project"]
    for requirement in project["dependencies"]:
        print(pinned(requirement))
