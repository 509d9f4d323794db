PYTHON ?= python3
BIN := .venv/bin
LOWEST := build/lowest
# worksteal keeps a file's tests together, so that its fixtures are seldom built twice.
PARALLEL := -n auto --maxprocesses 4 --dist worksteal

.PHONY: demo test test-all lint manual installs lowest benchmarks

demo: .venv/installed
	$(BIN)/loftsman run bulk-carrier

test: .venv/installed-dev
	$(BIN)/python -m pytest -q $(PARALLEL) -m "not slow"

test-all: .venv/installed-dev
	$(BIN)/python -m pytest -q $(PARALLEL)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Runs the commands and examples of the manual.
manual: .venv/installed-dev
	$(BIN)/python -m tests.manual.run_examples

# Installs from a wheel and from a git URL, and uses every study and command in each.
installs: .venv/installed-dev
	$(BIN)/python .ci/check_install.py

# Runs the tests, or those named in TESTS, on the lowest versions that pyproject.toml allows.
lowest: .venv/installed-dev
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python $(LOWEST)
	$(BIN)/uv pip install --quiet --python $(LOWEST) --resolution lowest-direct --only-binary :all: \
		-r pyproject.toml --extra dev -e .
	$(LOWEST)/bin/python -m pytest -q $(or $(TESTS),$(PARALLEL))

benchmarks: .venv/installed-dev
	$(BIN)/python -m benchmarks

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Loftsman needs Python 3.11 or newer. Name one: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e .
	@touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e ".[dev]"
	@touch $@ .venv/installed
