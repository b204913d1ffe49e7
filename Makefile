PYTHON ?= python3
BIN := .venv/bin
PIP_INSTALL := $(BIN)/python -m pip install --disable-pip-version-check
INSTALL := $(PIP_INSTALL) --quiet -c constraints.txt

.PHONY: demo test lint

# The tour first; then, if somebody is at the terminal, the chat page.
demo: .venv/bot-installed
	$(BIN)/carpool demo --tour
	@if [ -t 0 ] && [ -t 1 ]; then $(BIN)/carpool demo; fi

# Tests often wait for a server or a disk, so even two cores keep three processes busy.
test: .venv/test-installed
	$(BIN)/pytest --numprocesses 3 --dist worksteal

lint: .venv/lint-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/bot-installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) -e .
	@touch $@

.venv/test-installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) -e '.[test]'
	@touch $@

.venv/lint-installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) -e '.[test,lint,benchmarks]'
	@touch $@ .venv/test-installed .venv/bot-installed
