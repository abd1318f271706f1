PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: audit test test-slow lint replay benchmarks

audit: $(VENV)/.installed
	$(BIN)/reductions audit

test: $(VENV)/.installed-test
	$(BIN)/pytest -n auto -q --cov $(PYTEST_FLAGS)

test-slow: $(VENV)/.installed-test
	$(BIN)/pytest -n auto -q -m slow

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
