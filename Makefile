PYTHON ?= python3
BIN := .venv/bin

# The tests start hundreds of processes, and each would compile its modules again.
unexport PYTHONDONTWRITEBYTECODE

PYTEST := POLARS_MAX_THREADS=1 $(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder

.PHONY: demo check test lint docs bench

demo: .venv/.program
	scripts/install-tools java mvn
	$(BIN)/bibmill demo

check: lint
	$(PYTEST) -m "not slow"

test: .venv/.tools
	scripts/install-tools java mvn chromium postgres yaz-client
	$(PYTEST)

lint: .venv/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-logo
	$(BIN)/mypy

docs: .venv/.program
	$(BIN)/python -m scripts.field_table

bench: .venv/.program
	$(BIN)/python -m bench.speed $(ARGS)

.venv/.program: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/.tools: .venv/.program
	$(BIN)/pip install --quiet --disable-pip-version-check --no-compile --editable '.[dev]'
	touch $@
