PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PYTEST := $(BIN)/pytest -q -n auto --dist worksteal
# Only these run under coverage, which slows everything down.
OF_CHECKERS := tests/checkers tests/deciders tests/polynomial

.PHONY: audit test test-slow lint replay benchmarks

audit: $(VENV)/.installed
	$(BIN)/reductions audit

test: $(VENV)/.installed-test
	$(PYTEST) --cov=checkers $(OF_CHECKERS)
	$(PYTEST) $(OF_CHECKERS:%=--ignore=%)

test-slow: $(VENV)/.installed-test
	$(PYTEST) -m slow

lint: $(VENV)/.installed-test $(VENV)/.installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

replay: $(VENV)/.installed
	$(BIN)/reductions replay corpora

benchmarks: $(VENV)/.installed-benchmark
	for script in benchmarks/[a-z]*.py; do $(BIN)/python $$script || exit; done

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/.installed-%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@
