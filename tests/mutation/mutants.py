"""The mutants of a module: those of mutmut, and those that remove a condition or a call.

A mutant is put in place by swapping the code of its function, so no file is ever changed.
"""

import ast
import difflib
import gc
import hashlib
import re
from dataclasses import dataclass
from pathlib import Path
from types import CodeType, FunctionType

import libcst as cst
from mutmut.mutation.file_mutation import Mutation, create_mutations
from mutmut.mutation.mutators import mutation_operators

_PROSE = re.compile(r"[A-Za-z][,:;.]? [A-Za-z]")


def _never(node):
    yield node.with_changes(test=cst.Name("False"))


def _one_operand(node):
    for operand in (node.left, node.right):
        yield operand.with_changes(lpar=[cst.LeftParen()], rpar=[cst.RightParen()])


def _half_a_chain(node):
    if len(node.comparisons) == 2:
        first, second = node.comparisons
        yield node.with_changes(comparisons=[first])
        yield node.with_changes(left=first.comparator, comparisons=[second])


def _no_statement(node):
    if isinstance(node, cst.Raise) or isinstance(node.value, cst.Call | cst.Yield):
        yield cst.Pass()


mutation_operators += [
    (cst.If, "removal", _never),
    (cst.BooleanOperation, "removal", _one_operand),
    (cst.Comparison, "removal", _half_a_chain),
    (cst.Expr | cst.Raise, "removal", _no_statement),
]


def short_hash(*parts):
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


def _text(node):
    return cst.Module([]).code_for_node(node)


@dataclass
class Mutant:
    path: Path
    mutation: Mutation
    key: str  # stays the same until the function changes
    function: FunctionType
    lines: range  # of its statement: a test that runs none of them cannot notice it
    in_raise: bool
    text: str  # of the line on which the change starts
    occurrence: int  # of that text in the function, from 1

    def install(self):
        self.function.__code__ = _code(self._mutated())

    @property
    def line(self):
        return self.mutation.source_span.start_line

    def describe(self):
        """Return two lines: the function with the line that is changed, and the change."""
        before = _text(self.mutation.contained_by_top_level_function).splitlines()
        diff = list(difflib.ndiff(before, _text(self._mutated()).splitlines()))
        added, removed = ([x[2:].strip() for x in diff if x[0] == sign] for sign in "+-")
        change = " ".join(added) if added and added != ["pass"] else f"without {' '.join(removed)}"
        which = f", occurrence {self.occurrence}" if self.occurrence > 1 else ""
        return f"{self.function.__qualname__}{which}: {self.text}\n  -> {change}"

    def _mutated(self):
        m = self.mutation
        return m.contained_by_top_level_function.deep_replace(m.original_node, m.mutated_node)


def _code(function):
    """Compile a function inside a class, so that `super()` keeps its cell."""
    holder = cst.ClassDef(cst.Name("Holder"), cst.IndentedBlock([function]))
    code = compile(cst.Module([holder]).code, "<mutant>", "exec")
    for name in ("Holder", function.name.value):
        code = next(x for x in code.co_consts if isinstance(x, CodeType) and x.co_name == name)
    return code


def mutants_of(path):
    """Yield the mutants of an imported module, except those that respell a sentence."""
    source = path.read_text(encoding="utf-8")
    statements = [x for x in ast.walk(ast.parse(source)) if isinstance(x, ast.stmt)]
    loaded = {
        x.__code__.co_firstlineno: x
        for x in gc.get_objects()
        if type(x) is FunctionType
        and x.__code__.co_filename == str(path)
        and "<" not in x.__code__.co_qualname
    }
    undecorated = re.sub(r"(?m)^( *)@", r"\1# @", source)  # mutmut skips decorated functions
    lines = [line.strip() for line in source.splitlines()]
    texts, counts = {}, {}
    for mutation in create_mutations(str(path), undecorated)[1]:
        node, span = mutation.original_node, mutation.source_span
        outer = mutation.contained_by_top_level_function
        if not isinstance(outer, cst.FunctionDef):
            continue
        if isinstance(node, cst.SimpleString) and _PROSE.search(node.value):
            continue
        around = [x for x in statements if x.lineno <= span.start_line <= x.end_lineno]
        inner = max(around, key=lambda x: x.lineno)
        if isinstance(inner, ast.FunctionDef):
            continue  # a default value is no part of a function's code
        if outer not in texts:
            texts[outer] = _text(outer)
        counts[outer] = counts.get(outer, 0) + 1
        first = max(line for line in loaded if line <= span.start_line)
        text = lines[span.start_line - 1]
        yield Mutant(
            path,
            mutation,
            short_hash(path.name, texts[outer], counts[outer]),
            loaded[first],
            range(inner.lineno, inner.end_lineno + 1),
            isinstance(inner, ast.Raise) and not isinstance(node, cst.Raise),
            text,
            lines[first - 1 : span.start_line].count(text),
        )
