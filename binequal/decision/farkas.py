"""Farkas multipliers: the proof that an order system has no solution, even in real numbers."""

from collections import defaultdict
from copy import deepcopy
from math import lcm

from binequal.certificate import Case
from binequal.decision.deadline import Deadline
from binequal.decision.smtlib import total
from binequal.decision.solver import solve
from binequal.matchings import Matching

# Short matchings recur throughout a search, and each query for multipliers needs a new Z3 context.
_SHORT = 20
_REMEMBERED = 50_000
_known: dict[str, Case] = {}


def order_case(chosen: list[Matching], deadline: Deadline) -> Case:
    """Return multipliers that add the gaps and links of these matchings up to 0 >= 1."""
    key = repr(chosen)
    case = _known.get(key) or _solve_dual(chosen, deadline)
    if chosen[0].n <= _SHORT and len(_known) < _REMEMBERED:
        _known[key] = case
    return deepcopy(case)


def _solve_dual(chosen: list[Matching], deadline: Deadline) -> Case:
    n = chosen[0].n
    gaps = [f"g{j}" for j in range(n)]
    links = [[f"m{w}_{i}" for i in range(len(f.links))] for w, f in enumerate(chosen)]
    terms: dict[int | str, list[str]] = defaultdict(list, {"L": [gaps[-1]]})
    for j, name in enumerate(gaps):
        terms[(j + 1) % n].append(name)
        terms[j].append(f"(- {name})")
    for w, matching in enumerate(chosen):
        for (source, target, wraps), name in zip(matching.links, links[w]):
            terms[target].append(name)
            terms[source].append(f"(- {name})")
            terms["L"] += [name] if wraps else []
            terms[f"d{w}"].append(name)
    dual = [f"(declare-const {name} Real)" for row in [gaps, *links] for name in row]
    dual += [f"(assert (>= {name} 0))" for name in gaps]
    dual += [f"(assert (= {total(summands)} 0))" for summands in terms.values()]
    model = solve([*dual, f"(assert (= {total(gaps)} 1))"], deadline)
    name_of_case = [matching.r for matching in chosen]
    if model is None:
        raise ArithmeticError(f"matching {name_of_case} has neither a solution nor multipliers")
    scale = lcm(*(value.denominator for value in model.values()))
    return {
        "matching": name_of_case,
        "reason": "order",
        "gaps": [int(model[name] * scale) for name in gaps],
        "links": [[int(model[name] * scale) for name in row] for row in links],
    }
