"""One sentence on whether Coq proved the theorems, for the claims and the report."""

from verify.runs.job import Record


def coq_line(proofs: Record | None) -> str:
    """Say that Coq proved the theorems, or that they were not re-checked, and why."""
    if proofs is None:
        return "The proofs for all n were not re-checked in this run."
    if proofs["verdict"] != "verified":
        return f"The proofs for all n were not re-checked: {proofs['reason'].rstrip('.')}."
    again = ", and coqchk checked them again" if proofs["coqchk"] else ""
    return f"Coq {proofs['coq']} proved {len(proofs['theorems'])} theorems with no axiom{again}."
