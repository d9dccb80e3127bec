"""Rules that every template of the package keeps, whether or not another test makes it speak."""

import ast
import importlib
import re
from collections import Counter
from pathlib import Path
from string import Formatter

import pytest
from babel.messages.extract import DEFAULT_KEYWORDS, extract_from_dir

import bagasse
from bagasse.cases import catalogue
from bagasse.cases.case import definition_of
from bagasse.messages import Template

ROOT = Path(bagasse.__file__).parent
DIALECT = ["but for", "stands for", "stand for", "settles", "givens", "is left out by", "; or ", "; and "]


def modules():
    for path in sorted(ROOT.rglob("*.py")):
        parts = path.relative_to(ROOT.parent).with_suffix("").parts
        if parts[-1] != "__main__":
            name = ".".join(parts).removesuffix(".__init__")
            yield importlib.import_module(name), ast.parse(path.read_text("utf-8"))


@pytest.fixture(scope="module")
def package():
    return list(modules())


@pytest.fixture(scope="module")
def templates(package):
    found = {value for module, _ in package for value in vars(module).values() if isinstance(value, Template)}
    return sorted(found, key=lambda template: template.code)


def wordings(template):
    if isinstance(template.wording, str):
        return [template.wording]
    return list(template.wording)


def placeholders(template):
    return {name for wording in wordings(template) for _, name, _, _ in Formatter().parse(wording) if name}


def template_at(node, module):
    """Return the template that a name or a module's attribute refers to, if it refers to one."""
    value = None
    if isinstance(node, ast.Name):
        value = getattr(module, node.id, None)
    elif isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
        value = getattr(getattr(module, node.value.id, None), node.attr, None)
    return value if isinstance(value, Template) else None


def test_templates_are_declared_at_the_top_of_their_modules(package):
    """So these tests, and a translator, see them all."""
    elsewhere = []
    for module, tree in package:
        declared = [node.value for node in tree.body if isinstance(node, ast.Assign)]
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Template" and node not in declared:
                elsewhere.append(f"{module.__name__}:{node.lineno}")
    assert elsewhere == []


def test_each_code_is_one_templates_own(templates):
    codes = Counter(template.code for template in templates)
    assert [code for code, count in codes.items() if count > 1] == []
    assert [code for code in codes if not re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", code)] == []


def test_gettext_finds_every_wording(templates):
    keywords = DEFAULT_KEYWORDS | {"N_plural": (1, 2)}
    extracted = {entry[2] for entry in extract_from_dir(ROOT, keywords=keywords)}
    assert [template.code for template in templates if template.wording not in extracted] == []


def test_a_wording_is_whole_sentences_in_plain_words(templates):
    faults = []
    for template in templates:
        for wording in wordings(template):
            if not re.fullmatch(r"(?s)[A-Z{\"'-].*[.?}]", wording):
                faults.append((template.code, "is not a sentence"))
            faults += [(template.code, words) for words in DIALECT if words in wording.lower()]
    assert faults == []


def test_every_use_gives_the_fields_that_the_wording_needs(package):
    faults = []
    for module, tree in package:
        for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call)):
            template = template_at(call.func, module)
            if getattr(call.func, "attr", "") in ("refuse_if_negative", "warn_if_negative") and len(call.args) > 1:
                template = template_at(call.args[1], module)
            given = {keyword.arg for keyword in call.keywords}
            if template is None or None in given:
                continue
            needed = {name for name in placeholders(template) if "." not in name}
            if not isinstance(template.wording, str):
                needed.add("count")
            if needed - given:
                faults.append((module.__name__, call.lineno, needed - given))
    assert faults == []


def test_a_dotted_name_in_a_wording_exists(templates):
    names = set()
    for case in catalogue.paths():
        names |= definition_of(bagasse.load(case)).vocabulary.keys()
    tables = {name.partition(".")[0] for name in names}
    keys = {name.rpartition(".")[2] for name in names} | {"type"}
    settings = {"fuel.blend", "optimize.vary", "optimize.limits", "optimize.objective", "log.limits"}
    unknown = []
    for template in templates:
        for name in placeholders(template):
            head, dot, key = name.partition(".")
            is_known = name in names | settings if head in tables else key in keys
            if dot and not is_known:
                unknown.append((template.code, name))
    assert unknown == []


def test_every_template_is_used(package):
    read = Counter()
    for _, tree in package:
        for node in ast.walk(tree):
            if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
                read[node.id] += 1
            elif isinstance(node, ast.Attribute):
                read[node.attr] += 1
    declared = {name for module, _ in package for name, value in vars(module).items() if isinstance(value, Template)}
    assert sorted(declared - read.keys()) == []
