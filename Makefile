PYTHON ?= python3
BIN := .venv/bin
# By default xdist leaves files with few tests for last, and those are the long ones.
PYTEST := $(BIN)/pytest -q -n 2 --dist loadfile --no-loadscope-reorder

.PHONY: demo test test-slow lint bench clean

demo: .venv/has-base
	$(BIN)/crossdock demo

test: .venv/has-dev
	$(BIN)/python -m tests.compile_kernels
	$(PYTEST) -m "not slow"

test-slow: .venv/has-dev
	$(PYTEST) -m slow

lint: .venv/has-dev node_modules/has-tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	npm run --silent lint

bench: .venv/has-base
	$(BIN)/python -m benchmarks.peers

clean:
	rm -rf .venv node_modules dist .mypy_cache .ruff_cache .pytest_cache .hypothesis .import_linter_cache

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "crossdock needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

node_modules/has-tools: package.json
	npm install --silent --no-package-lock --no-audit --no-fund --ignore-scripts
	@touch $@

.venv/has-base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --quiet --disable-pip-version-check -e .
	@touch $@

.venv/has-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --quiet --disable-pip-version-check -e '.[dev]'
	@touch $@ .venv/has-base
