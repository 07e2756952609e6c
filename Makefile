PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --disable-pip-version-check --quiet -c constraints.txt
# The tests start Python a hundred times, which is much quicker if it may keep its bytecode.
PYTEST := PYTHONDONTWRITEBYTECODE= $(BIN)/python -m pytest -q -n logical

.PHONY: run test test-fast test-all lint install install-dev constraints

run: install
	$(BIN)/hideseek demo --serve

# All but the tests of installing, the launcher and fuzzing.
test: install-dev
	$(PYTEST) -m "not slow"

# All that needs no Neo4j, browser or new install.
test-fast: install-dev
	$(PYTEST) -m "not server"

test-all: install-dev
	$(PYTEST)

lint: install-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/oxlint --deny-warnings service/web/js

install: .venv/.installed

install-dev: .venv/.installed-dev

.venv/.created:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "hideseek needs Python 3.11 or newer. Name one, as in: make run PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	@touch $@

.venv/.installed: .venv/.created pyproject.toml constraints.txt
	@echo "Installing hideseek into .venv, which takes a minute or two."
	$(INSTALL) -e .
	@touch $@

.venv/.installed-dev: .venv/.created pyproject.toml constraints.txt
	@echo "Installing hideseek and its test tools into .venv, which takes a few minutes."
	$(INSTALL) -e '.[dev]'
	@touch $@ .venv/.installed

# Pins every dependency, for all platforms. Needs uv.
constraints:
	uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --quiet -o constraints.txt
