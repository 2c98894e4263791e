"""binequal check"""

import json
import sys
from pathlib import Path
from typing import Annotated

from typer import Argument

from binequal.certificate import FORMAT
from verify.cli.options import Json
from verify.cli.output import STATUS, Exit
from verify.cli.patterns import expand_patterns
from verify.display.terminal import can_print_cards, warn


def check(
    paths: Annotated[
        list[Path],
        Argument(
            metavar="FILE...", help="Certificates, results, or folders with their subfolders."
        ),
    ],
    as_json: Json = False,
) -> Exit:
    """Check certificates from the definitions, with no solver, and say what they prove.

    For a result with no certificates, such as a sweep, it says what is consistent. The status is 0
    only if everything is valid, and verified by its own account.

    Examples:
      binequal decide 012 021 --without 0 --json > no.json; binequal check no.json
      binequal sweep --max-length 6 --out run; binequal check run
    """
    from verify.recheck.findings import CheckedCertificate, Fault
    from verify.recheck.listing import Listing, subject
    from verify.recheck.paths import check_path
    from verify.storage.documents import memory_limit

    paths = expand_patterns(paths)
    listing = Listing(cards=can_print_cards())
    memory_limit()  # refuse a wrong BINEQUAL_MEMORY now, so that no file is blamed for it
    separator = ""
    if as_json:  # the results are printed as they come
        print(f'{{"format": "{FORMAT}", "results": [', end="")
    for finding in (finding for path in paths for finding in check_path(path)):
        lines = list(listing.add(finding))
        if lines and not as_json:
            print(*lines, sep="\n")
        if isinstance(finding, CheckedCertificate | Fault):
            where = finding.where
            result = finding.result
            if result.status == "malformed":
                warn(f"{where}: malformed: {result.reason}" if where else result.reason)
            if as_json:
                entry = {"where": where, **vars(result)}
                if isinstance(finding, CheckedCertificate) and (about := subject(finding)):
                    shown = ("verdict", "names", "groups") if result else ()
                    entry |= about | {x: y for x, y in finding.certificate.items() if x in shown}
                print(separator + json.dumps(entry), end="")
                separator = ", "
    verdict = listing.verdict()
    if as_json:
        closing = {
            "verdict": verdict,
            "counterexamples": listing.counterexamples,
            "consistent": [finding._asdict() for finding in listing.consistent],
            "unverified": [finding._asdict() for finding in listing.unverified],
            "not_checked": listing.not_checked(),
        }
        print("],", json.dumps(closing).removeprefix("{"))
    else:
        sys.stdout.writelines(f"{line}\n" for line in listing.close())
    sys.stdout.flush()
    return STATUS[verdict]
