"""A doubt is data, and every warning of the library is one."""

import ast
import pickle
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import argp_lib as al
from argp_lib._doubt import doubt_behind
from argp_lib.inference._doubts import UNIDENTIFIED
from argp_lib.inference._result import has_doubt

CODE = r"\w=\S|\bal\.|data\.\w|-data|_[a-z]+\b"
CALLS = [
    node
    for path in Path(al.__file__).parent.rglob("*.py")
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Doubt"
]


def words(node):
    texts = [part.value for part in ast.walk(node) if isinstance(part, ast.Constant)]
    return re.sub(r'"\w+"', "", " ".join(map(str, texts)))  # less the names of controls


def test_a_cure_in_code_has_a_twin_for_the_mouse():
    in_code = 0
    for call in CALLS:
        cures = {part.arg: words(part.value) for part in call.keywords}
        in_code += bool(re.search(CODE, cures.get("cure", "")))
        assert not re.search(CODE, cures.get("mouse_cure", cures.get("cure", ""))), cures
    assert in_code > 10


def test_a_warning_carries_its_doubt_and_points_at_the_caller():
    days = pd.date_range("2020", periods=300).delete(slice(100, 150))
    with pytest.warns(al.DataWarning) as caught:
        al.decluster(pd.Series(np.ones(days.size), days))
    doubt = doubt_behind(pickle.loads(pickle.dumps(caught[0].message)))
    assert (doubt.key, caught[0].filename) == ("holes", __file__)
    assert str(caught[0].message) == f"{doubt.cause} {doubt.effect} {doubt.cure}"
    assert doubt.text(for_mouse=True) == f"{doubt.cause} {doubt.effect} {doubt.mouse_cure}"


def test_a_fit_keeps_its_doubts_by_key():
    with pytest.warns(al.IdentificationWarning):
        result = al.fit(al.ARGP(0.25, 1, 0).simulate(2000, rng=0))
    assert has_doubt(result, UNIDENTIFIED) and not has_doubt(result, "drift")
