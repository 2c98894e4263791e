"""Every claim in the package is part of the audit."""

import pkgutil
import sys
from importlib import import_module

from verify import claims
from verify.claims.claim import Claim

FORGOTTEN = """
from verify.claims.claim import our

@our("99", "A new claim", "It holds.")
def new_claim(scope): ...
"""


def unlisted():
    """Return each claim that a module holds and `all_claims` does not list."""
    found = pkgutil.walk_packages(claims.__path__, f"{claims.__name__}.")
    return [
        f"{module.name}.{name}"
        for module in found
        for name, item in vars(import_module(module.name)).items()
        if isinstance(item, Claim) and item not in claims.all_claims()
    ]


def test_every_claim_is_listed_once():
    assert unlisted() == [], "add the module to all_claims in verify/claims/__init__.py"
    labels = [claim.label for claim in claims.all_claims()]
    assert len(labels) == len(set(labels))


def test_a_module_that_nobody_listed_is_found(tmp_path, monkeypatch):
    (tmp_path / "forgotten.py").write_text(FORGOTTEN)
    monkeypatch.setattr(claims, "__path__", [*claims.__path__, str(tmp_path)])
    try:
        assert unlisted() == ["verify.claims.forgotten.new_claim"]
    finally:
        del sys.modules["verify.claims.forgotten"], claims.forgotten
