"""The rules of docs/architecture.md."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import bagasse
from bagasse.flowsheets import outline

ROOT = Path(bagasse.__file__).parent
DOWNWARD = [
    *(
        "cli",
        "app",
        "reports",
        "studies",
        "engine",
        "readings",
        "cases",
        "flowsheets",
        "models",
        "modelling",
        "properties",
    ),
    *("solving", "files", "locks", "errors", "messages", "terms"),
]
TREES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_text("utf-8"))
    for path in ROOT.rglob("*.py")
}
LAYERED = [module for module in TREES if not module.startswith("__")]


def nodes(module, kind):
    return [node for node in ast.walk(TREES[module]) if isinstance(node, kind)]


def imports(module):
    """The dotted names that a module imports from the package."""
    names = {f"{node.module}.{alias.name}" for node in nodes(module, ast.ImportFrom) for alias in node.names}
    names |= {alias.name for node in nodes(module, ast.Import) for alias in node.names}
    return {name.removeprefix("bagasse.") for name in names if name.startswith("bagasse.")} - {"__version__"}


def rank(name):
    return DOWNWARD.index(name.split(".")[0])


def test_imports_run_down_the_list():
    assert [(module, name) for module in LAYERED for name in imports(module) if rank(name) < rank(module)] == []
    assert [module for module in TREES for node in nodes(module, ast.ImportFrom) if node.level] == []


def test_a_step_of_reading_a_log_knows_nothing_of_the_next():
    later_steps = {"readings.layout": ("readings.meaning", "readings.period"), "readings.meaning": ("readings.period",)}
    for step, later in later_steps.items():
        modules = [module for module in TREES if module.startswith(step)]
        assert [(module, name) for module in modules for name in imports(module) if name.startswith(later)] == []


def test_only_a_front_uses_the_public_interface_which_is_above_all():
    users = {module for module in LAYERED for node in nodes(module, ast.Import) if node.names[0].name == "bagasse"}
    assert {module.split(".")[0] for module in users} == {"cli"}


def test_no_module_imports_itself_by_way_of_others():
    graph = {module: {n if n in TREES else n.rpartition(".")[0] for n in imports(module)} for module in TREES}
    assert set(TopologicalSorter(graph).static_order()) >= TREES.keys()


def test_no_module_reads_anothers_underscore_names():
    def is_private(name):
        return name.startswith("_") and not name.startswith("__")

    found = []
    for module in TREES:
        own = {node.target.id for node in nodes(module, ast.AnnAssign) if isinstance(node.target, ast.Name)}
        read = {node.attr for node in nodes(module, ast.Attribute) if getattr(node.value, "id", "") != "self"}
        read |= {node.arg for node in nodes(module, ast.keyword) if node.arg}
        imported = {part for name in imports(module) for part in name.split(".")}
        found += [(module, name) for name in (read - own) | imported if is_private(name)]
    assert found == []


def test_nothing_above_the_flowsheets_knows_a_unit_by_its_name():
    """But for the validation, which quotes the shipped cases. Fuel, air, water and steam are streams, too."""
    units = {path.stem for path in (ROOT / "models").glob("[a-z]*.py")} - {"fuel", "blend", "air", "feedwater", "steam"}
    units -= {"header"}  # a log has them too
    naming = re.compile(rf"({'|'.join(units)})(\.\S*)?")
    above = [m for m in LAYERED if rank(m) < rank("flowsheets") and not m.startswith("studies.validate")]
    assert [(m, n.value) for m in above for n in nodes(m, ast.Constant) if naming.fullmatch(str(n.value))] == []
    assert [(module, name) for module in above for name in imports(module) if name.startswith("models.")] == []


def test_the_engine_and_the_studies_match_no_suffix():
    inside = [module for module in LAYERED if module.startswith(("engine.", "studies.", "cases.changes"))]
    assert [module for module in inside for node in nodes(module, ast.Attribute) if node.attr == "endswith"] == []


@pytest.mark.parametrize("path", sorted((ROOT / "models").glob("[a-z]*.py")), ids=lambda path: path.stem)
def test_a_unit_documents_itself(path):
    (module,) = (module for module in outline.documented() if module.__name__ == f"bagasse.models.{path.stem}")
    assert re.findall(r"^\*\*(\w+)\.\*\*", module.__doc__, re.MULTILINE) == ["Equations", "Assumptions", "Source"]
