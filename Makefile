PYTHON ?= python3
PROFILE ?= quick

.PHONY: report test lint bench publish

report: .venv/installed
	.venv/bin/binequal report --profile $(PROFILE)

test: .venv-dev/installed
	.venv-dev/bin/pytest --numprocesses auto --dist worksteal --benchmark-disable

lint: .venv-dev/installed
	.venv-dev/bin/ruff check .
	.venv-dev/bin/ruff format --check .
	.venv-dev/bin/mypy
	.venv-dev/bin/lint-imports

bench: .venv-dev/installed
	.venv-dev/bin/pytest tests/benchmarks/test_*.py --benchmark-columns=median,rounds

publish: .venv/installed
	.venv/bin/binequal report --profile full --out reports/published

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	.venv/bin/python -m pip install --quiet --editable .
	touch $@

.venv-dev/installed: pyproject.toml
	$(PYTHON) -m venv .venv-dev
	.venv-dev/bin/python -m pip install --quiet --editable '.[dev]'
	touch $@
