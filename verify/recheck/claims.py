"""The results of `claims` and `prove`. They hold no certificate, but their verdicts must follow."""

from verify.recheck.findings import Findings, require
from verify.recheck.runs import check_verdict
from verify.schema.claims import Audit, ClaimEntry
from verify.schema.proofs import Proofs


def check_audit(audit: Audit, where: str) -> Findings:
    """Check the result of `claims`. A missing Coq does not count against it."""
    proofs = audit.get("proofs")
    statuses = [claim["status"] for claim in audit["claims"]]
    yield from check_claims(audit["claims"], proofs, where)
    if proofs and not proofs["coq_missing"]:
        statuses.append(proofs["verdict"])
    yield from check_verdict(audit["verdict"], where, "the claims", statuses)


def check_claims(claims: list[ClaimEntry], proofs: Proofs | None, where: str) -> Findings:
    """Require a strength of exactly the verified claims. The strength "coq" needs a run of Coq."""
    for index, claim in enumerate(claims):
        at = f"{where}.claims[{index}]"
        shown = claim["status"] == "verified"
        yield from require(shown == bool(claim["strength"]), at, "its status and strength disagree")
        if claim["strength"] == "coq":
            proved = proofs and proofs["verdict"] == "verified"
            yield from require(proved, at, "no run of Coq confirms it")
    if proofs and proofs["verdict"] == "verified":
        yield from check_proofs(proofs, f"{where}.proofs")


def check_proofs(proofs: Proofs, where: str) -> Findings:
    """Check the result of `prove`: it is verified only if every theorem is proved."""
    entries = [*proofs["theorems"], *proofs.get("lemmas", []), *proofs.get("soundness", [])]
    statuses = ["verified" if x["status"] == "proved" else x["status"] for x in entries]
    statuses = [*(statuses or ["incomplete"]), proofs["verdict"]]
    yield from check_verdict(proofs["verdict"], where, "the theorems", statuses)
