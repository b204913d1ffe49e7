"""No English reaches a member except through `say`."""

import ast
import re

import pytest

from locales import extraction
from locales.extraction import ROOT

CHAT = ["bot/app.py", "bot/features/**/*.py", "bot/telegram/*.py", "bot/telegram/forms/*.py"]
MESSAGES_TAKEN = {"say": 1, "label": 1, "plural": 2}
LOGGING = {"debug", "info", "warning", "error", "exception"}
STORED_KEYS = {"passengers carried", "metres saved", "cents saved", "cars left at home", "rides given"}
STORED_KEYS |= {"people on trips", "new riders", "riders who stayed"}
STORED_KEYS |= {"without a seat", "without a seat in ", "without a seat at "}
# Two words in a row, or a capitalised one that stands alone.
ENGLISH = re.compile(r"[A-Za-z’]{2,},? [A-Za-z]+|^\W*[A-Z][a-z]+\W*$")


def sources(*patterns):
    return [path for pattern in patterns for path in sorted(ROOT.glob(pattern))]


def called(node):
    return ast.unparse(node.func).rpartition(".")[2] if isinstance(node, ast.Call) else None


def messages_in(node):
    return node.args[: MESSAGES_TAKEN[called(node)]] if called(node) in MESSAGES_TAKEN else []


def not_for_members(node):
    """Docstrings, exceptions, logs, and the names of types."""
    return (
        (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant))
        or isinstance(node, ast.Raise | ast.Assert)
        or called(node) in {*LOGGING, "TypeVar"}
        or (called(node) or "").endswith("Error")
    )


def bypassing(node):
    if isinstance(node, ast.Constant) and isinstance(node.value, str) and ENGLISH.search(node.value):
        yield from {node.value} - STORED_KEYS
    for child in ast.iter_child_nodes(node):
        hint = child in (getattr(node, "annotation", None), getattr(node, "returns", None))
        if not (hint or not_for_members(child) or child in messages_in(node)):
            yield from bypassing(child)


def test_no_english_bypasses_say():
    found = {path: list(bypassing(ast.parse(path.read_bytes()))) for path in sources(*CHAT)}

    assert len(found) > 40
    assert {path.name: texts for path, texts in found.items() if texts} == {}


@pytest.mark.parametrize(
    "code",
    [
        'Message("You have no rides.")',
        'button("Accept", Verb.ACCEPT)',
        'lines(f"{name} is late")',
        'say("{name} is {state}.", name=name, state="very late")',
    ],
)
def test_that_search_finds_english(code):
    assert len(list(bypassing(ast.parse(code)))) == 1


def test_the_extractor_finds_every_message_that_python_does():
    """A message built at run time, or said outside the folders searched, would stay English."""
    trees = (ast.parse(path.read_bytes()) for path in sources(*CHAT, "locales/*.py"))
    calls = (messages_in(node) for tree in trees for node in ast.walk(tree))
    said = {tuple(getattr(it, "value", ast.unparse(it)) for it in call) for call in calls if call}

    assert said == {it.id if it.pluralizable else (it.id,) for it in extraction.english() if it.id}
