"""The declarations of stored documents, and what is derived from them."""

import pkgutil
import re
from importlib import import_module
from typing import Annotated, Literal, NotRequired, TypedDict, get_args, is_typeddict

import pytest

from binequal.certificate import CHECKED, INFORMATION, Certificate, Checked, Information
from tests.support import ROOT
from verify import schema
from verify.checker.reading import Malformed
from verify.schema.shapes import empty, fields, fits, unchecked_fields, validated

MODULES = [import_module(f"verify.schema.{x.name}") for x in pkgutil.iter_modules(schema.__path__)]
SHAPES = {Certificate, *(x for m in MODULES for x in vars(m).values() if is_typeddict(x))}


UNKNOWN = 'unknown fields of a "Inner"'


class Inner(TypedDict):
    kind: Literal["inner"]
    share: float


class Outer(TypedDict):
    n: Checked[int]
    seed: NotRequired[Information[int | None]]
    rows: Annotated[list[Inner], "a topic"]


GOOD = {"n": 1, "seed": None, "rows": [{"kind": "inner", "share": 1}]}


def test_a_declaration_gives_the_shape_and_the_roles():
    assert validated(GOOD, Outer) is GOOD and fits(GOOD, Outer)
    assert list(unchecked_fields(GOOD, Outer)) == [("a topic", "rows")]
    more = {**GOOD, "rows": [{"kind": "inner", "share": 0.5, "note": ""}]}
    assert (UNKNOWN, "note") in unchecked_fields(more, Outer) and not fits(more, Outer)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"n": True}, '"n" must be an integer'),
        ({"seed": "0"}, '"seed" must be an integer'),
        ({"rows": {}}, '"rows" must be a list'),
        ({"rows": [{"kind": "inner"}]}, '"share" is missing'),
        ({"rows": [{"kind": "outer", "share": 1}]}, '"kind" must be "inner"'),
        ({"rows": [{"kind": "inner", "share": "1"}]}, '"share" must be a number'),
    ],
)
def test_a_wrong_shape_is_malformed(change, cause):
    with pytest.raises(Malformed, match=cause):
        validated(GOOD | change, Outer)


def test_a_field_without_a_role_is_never_taken_as_checked():
    assert list(unchecked_fields({"share": 1}, Inner)) == [(UNKNOWN, "share")]


def test_an_empty_document_shares_nothing():
    class Counts(TypedDict):
        n: int
        found: list[int]

    empty(Counts)["found"].append(1)
    assert empty(Counts) == {"n": 0, "found": []}


def inner_shapes(shape):
    return {shape} if is_typeddict(shape) else set().union(*map(inner_shapes, get_args(shape)))


def test_each_field_inside_a_checked_one_has_a_role():
    checked = [x for shape in SHAPES for x in fields(shape).values() if x.role == CHECKED]
    for shape in set().union(*(inner_shapes(field.shape) for field in checked)):
        assert [name for name, field in fields(shape).items() if not field.role] == []


def test_the_page_lists_the_fields_that_are_information_only():
    page = (ROOT / "docs/reference/checking.md").read_text(encoding="utf-8")
    table = page.partition("| Information only |")[2].partition("\n\n")[0]
    declared = {k for shape in SHAPES for k, x in fields(shape).items() if x.role == INFORMATION}
    assert set(re.findall(r"`(\w+)`", table)) == declared
