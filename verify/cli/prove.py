"""binequal prove"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from verify.cli.options import Json
from verify.cli.output import STATUS, Exit, emit
from verify.cli.patterns import expand_patterns
from verify.display.terminal import can_print_cards, warn


def prove(
    paths: Annotated[
        list[Path] | None,
        Argument(metavar="[FILE]...", help="Certificates, in any file or folder that check reads."),
    ] = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Keep the Coq files here, to build with Coq alone.")
    ] = None,
    coqchk: Annotated[
        bool, Option("--coqchk", help="Have coqchk check the compiled proofs again.")
    ] = False,
    timeout: Annotated[
        float, Option(metavar="SECONDS", help="The time allowed for each run of Coq.")
    ] = 600,
    as_json: Json = False,
) -> Exit:
    """Have Coq check the theorems for all n, or prove what certificates claim.

    With no FILE, it checks the theorems. It needs Coq or Rocq, with the standard library.

    Examples:
      binequal prove
      binequal decide 012 021 --without 0 --json > no.json; binequal prove no.json
    """
    from verify.proving import prove_findings, prove_theorems
    from verify.proving.lines import proof_lines
    from verify.recheck.paths import check_path

    if paths:
        findings = (finding for path in expand_patterns(paths) for finding in check_path(path))
        cards = can_print_cards() and not as_json
        record = prove_findings(findings, coqchk=coqchk, timeout=timeout, out=out, cards=cards)
    else:
        record = prove_theorems(coqchk=coqchk, timeout=timeout, out=out)
    emit(record, proof_lines(record, out), as_json)
    if as_json and record["verdict"] == "incomplete":
        warn(str(record["reason"]))
    return STATUS[record["verdict"]]
