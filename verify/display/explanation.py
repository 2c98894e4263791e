"""The stages of a construction, under the paper's names."""

from binequal import Certificate
from binequal.binary.compact import length_bound
from binequal.certificate import Placement
from binequal.paper.construction import Trace, construct
from binequal.paper.encoding import encode, heights

MOST_COLUMNS = 200


def stages(answer: Certificate) -> dict[str, list[str]]:
    """Return each stage of a "yes" of `equalize`, with what it made."""
    word = encode(*answer["words"])
    encoding = {"Encoding": [f"s = {word}"]}
    if answer["method"] == "paper":
        return encoding | _paper_stages(construct(word))
    method = {
        "compact": "every arc is one turn round a circle of tracks, "
        f"within the bound of {length_bound(len(word))} letters",
        "shortest": "the least length at which some matching of the 1s keeps the columns in order",
    }
    return encoding | {
        "Heights": [str(heights(word))],
        f"Method {answer['method']}": [method[answer["method"]]],
        "Positions": [f"x = {positions(answer)}, L = {answer['length']}"],
        "Matching of the 1s, from u to v": [", ".join(f"{i}->{j}" for i, j in images(answer))],
    }


def positions(answer: Certificate) -> list[int]:
    """Return where the columns are in the padded words."""
    sizes = [sum(count for _, count in gap) for gap in answer["gaps"]]
    return list(Placement.from_gaps(sizes, 0).positions)


def images(answer: Certificate) -> list[tuple[int, int]]:
    """Return each column where u has a 1, with the column of v that the offset carries it to."""
    columns = {x: i for i, x in enumerate(positions(answer))}
    return [
        (i, columns[(x + answer["offsets"][1]) % answer["length"]])
        for x, i in columns.items()
        if answer["words"][0][i] == "1"
    ]


def _paper_stages(trace: Trace) -> dict[str, list[str]]:
    if not trace.core:
        return {"O-removal (Theorem 11)": ["s has only Os, so nothing is inserted"]}
    solution = trace.solution
    length = trace.placement.length
    contracted = (f"{x} O*{gap}" if gap > 0 else x for x, gap in zip(trace.core, trace.core_gaps))
    return {
        "O-removal (Theorem 11)": [
            f"s_r = {trace.core}",
            f"longest O-run l_O = {trace.longest_run}",
        ],
        "X-expansion (Theorem 10)": [f"s^e = {trace.expanded}"],
        "Valley (Lemma 1)": [
            f"first valley at index {trace.valley}",
            f"s^e_v = {trace.rotated}",
            f"induced inverted indices {trace.induced}",
        ],
        "Interleaving arcs (Theorem 5, Algorithm 1)": [f"R = {trace.arcs}", f"c = {trace.c}"],
        "Step 1, particular solution (Theorem 7)": [f"b' = {solution.particular}"],
        "Step 2, homogeneous solutions (Algorithm 2)": [
            f"b^({h}) = {vector}" for h, vector in solution.homogeneous.items()
        ],
        "Step 3, non-negative solution (Theorem 7)": [
            f"d_m = {solution.d_m}, n_t = {solution.n_t}, d* = {solution.d}",
            f"b* = {solution.b}",
        ],
        "Contraction (Theorem 10)": [f"s_r' = {' '.join(contracted)}"],
        "O-padding (Theorem 11)": [
            f"{trace.longest_run} Os after each letter give s' of length {length}",
            f"s' is shift-compatible with offset {trace.offset}, so the words' offset is "
            f"-{trace.offset} mod {length} (Proposition 2)",
        ],
    }
