"""The checkers in Coq accept what the Python checker accepts, and nothing else."""

import copy
import json
import random

from binequal import decide
from binequal.decision.instance import Instance
from tests.coq import require_coq
from tests.support import COUNTEREXAMPLE, decide_by_walks
from tests.verify.certificates import (
    COUNTS,
    FIVE_CARD_TRICK,
    JOINTLY,
    MATCHINGS,
    SEVERAL,
    WALKS,
    YES,
)
from tests.verify.forgeries import FORGERIES
from verify import check
from verify.proving import sources, statements
from verify.proving.batches import COMPUTE, header, prove
from verify.proving.coq import Coq

NO_EVIDENCE = (
    "format",
    "verdict",
    "kind",
    "rule",
    "method",
    "least",
    "confirmed",
    "confirmed_from",
)


def with_the_checkers(folder):
    coq = Coq(folder, 600)
    checkers = ["OneGroup", "Refutations", "Potentials"]
    sources.build(coq, sources.needed(sources.read_sources(), checkers))
    return coq


def test_a_false_counterexample_is_rejected(tmp_path):
    require_coq()
    tree = decide_by_walks(["012", "021"], "12")["refutation"]
    theorem = statements.counterexample("false_one", MATCHINGS, dict.fromkeys("012", tree))
    coq = with_the_checkers(tmp_path)
    assert str(prove(coq, [theorem])[1][theorem]).endswith("its check computes to false")


def valid_certificates():
    rng = random.Random(11)  # its own, so that another witness does not change the questions
    for _ in range(100):
        word = rng.choices(rng.choice(["01", "012"]), k=rng.randint(3, 5))
        words = ["".join(rng.sample(word, len(word))) for _ in range(rng.choice([2, 2, 3]))]
        instance = Instance(words, "".join(rng.sample("012", rng.randint(0, 2))))
        if not instance.without_insertion():
            answer = decide_by_walks(words, instance.insert)
            if answer["verdict"] == "not-equalizable" or len(words) > 2 or instance.usable[1:]:
                yield answer
                continue
        yield decide(words, instance.insert, shortest=len(words) == 2)
    yield from (YES, COUNTS, WALKS, decide(["0011000011", "1010010001"], "0", shortest=True))


def damaged(certificate, rng):
    """Change a letter or a number, or drop or repeat an entry of a list."""

    def places(value):
        for key, entry in value.items() if isinstance(value, dict) else enumerate(value):
            if key not in NO_EVIDENCE:
                yield value, key
                yield from places(entry) if isinstance(entry, dict | list) else ()

    holder, key = rng.choice(list(places(certificate := copy.deepcopy(certificate))))
    if isinstance(value := holder[key], int):
        holder[key] += rng.choice([-1, 1])
    elif isinstance(value, str | list):
        i = rng.randrange(len(value) or 1)
        middle = (
            rng.choice("012") if isinstance(value, str) else value[i : i + 1] * rng.choice([0, 2])
        )
        holder[key] = value[:i] + middle + value[i + 1 :]
    return certificate


def accepted(theorems, folder):
    """Return whether Coq's checker accepts each theorem's evidence, from one run."""
    text = header(theorems)
    for theorem in theorems:
        proof = theorem.proof.replace(COMPUTE, "vm_compute; reflexivity")
        verdict = f'tryif solve [{proof}] then idtac "true" else idtac "false"'
        text += f"{theorem.data}Goal {theorem.statement}. {verdict}. Abort.\n"
    return list(map(json.loads, with_the_checkers(folder).compile("Cases", text).split()))


def theorem_of(name, certificate):
    state = statements.refutation if "refutation" in certificate else statements.witness
    return state(name, certificate)


def test_the_forgeries_fail_in_coq_too(tmp_path):
    require_coq()
    forged = [forgery.certificate for forgery in FORGERIES.values() if forgery.in_coq]
    true = [YES, COUNTS, MATCHINGS, SEVERAL, WALKS, FIVE_CARD_TRICK, JOINTLY]
    theorems = [theorem_of(f"case_{i}", x) for i, x in enumerate([*forged, *true])]
    assert accepted(theorems, tmp_path) == [False] * len(forged) + [True] * len(true)


def test_the_checkers_agree_on_valid_and_damaged_certificates(tmp_path):
    require_coq()
    rng, cases = random.Random(11), []
    for valid in valid_certificates():
        for certificate in [valid, *(damaged(valid, rng) for _ in range(8))]:
            result = check(certificate)
            # Coq counts for itself, and is given nothing malformed.
            if result.status == "malformed" or "not as stated" in result.reason:
                continue
            if "not an insertable" in result.reason and result.reason.split("'")[1] not in "".join(
                certificate["words"]
            ):
                continue  # a letter outside the question has no number
            cases.append((theorem_of(f"case_{len(cases)}", certificate), bool(result)))
    assert accepted([theorem for theorem, _ in cases], tmp_path) == [valid for _, valid in cases]
    for module in ("Witnesses", "Potentials", "Refutations"):
        found = [valid for theorem, valid in cases if theorem.modules[-1] == module]
        assert min(found.count(True), found.count(False)) >= 15, module


def shuffled(word, letters, rng):
    """Shuffle these letters, and leave the others in their columns."""
    moved = [letter for letter in word if letter in letters]
    rng.shuffle(moved)
    return "".join(moved.pop() if letter in letters else letter for letter in word)


def by_matchings(rng, count):
    """Yield refutations by matchings: of random pairs, and of three words."""
    for _ in range(count):
        u, insert = "".join(rng.choices("012", k=rng.randint(4, 10))), rng.choice(["1", "12", "12"])
        v = shuffled(u, rng.choice(["012", insert]), rng)  # the second makes every matching rigid
        certificate = decide([u, v], insert)
        if certificate.get("refutation", {}).get("kind") == "matchings":
            yield certificate
    yield from (decide(COUNTEREXAMPLE, insert) for insert in ("12", "02", "01"))
    yield from [SEVERAL] * 5


def changed_cases(certificate, rng):
    """Yield the refutation with a case left out, with a number changed, and for other words."""
    evidence = certificate["refutation"]
    cases = copy.deepcopy(evidence["cases"])
    case = cases.pop(rng.randrange(len(cases)))
    yield {**certificate, "refutation": {**evidence, "cases": cases}}
    if case["reason"] == "letters":
        case["column"] += 1
    elif case["reason"] == "rigid":
        case["cycle"][-1] += 1
    else:
        case["links"][-1][0] += 1
    yield {**certificate, "refutation": {**evidence, "cases": [*cases, case]}}
    *others, last = certificate["words"]
    other = shuffled(last, certificate["insert"], rng)
    roomy = [{**case, "states": 10_000} for case in evidence["cases"]]
    yield {**certificate, "words": [*others, other], "refutation": {**evidence, "cases": roomy}}


def test_the_checkers_agree_on_matchings(tmp_path):
    require_coq()
    rng = random.Random(3)
    given = [x for valid in by_matchings(rng, 200) for x in (valid, *changed_cases(valid, rng))]
    results = list(map(check, given))
    theorems = [statements.refutation(f"case_{i}", x) for i, x in enumerate(given)]
    assert accepted(theorems, tmp_path) == list(map(bool, results))
    reasons = " ".join(result.reason for result in results)
    for fault in ("no case covers", "another letter", "not a cycle", "be aligned", "multipliers"):
        assert fault in reasons
    cases = [case for x in given if check(x) for case in x["refutation"]["cases"]]
    assert {1, 2, 3} <= {len(case.get("cycle", ())) for case in cases}
