"""One sentence on whether Coq proved the theorems, for the claims and the report."""

from verify.schema.proofs import Proofs


def coq_line(proofs: Proofs | None) -> str:
    """Say that Coq proved the theorems, or that they were not re-checked, and why."""
    if proofs is None:
        return "The proofs for all n were not re-checked in this run."
    if proofs["verdict"] != "verified":
        return f"The proofs for all n were not re-checked: {str(proofs['reason']).rstrip('.')}."
    proved = f"{len(proofs['theorems'])} theorems"
    if lemmas := proofs.get("lemmas"):
        proved += f" and {len(lemmas)} statements of the paper"
    again = ", and coqchk checked them again" if proofs["coqchk"] else ""
    return f"Coq {proofs['coq']} proved {proved} with no axiom{again}."
