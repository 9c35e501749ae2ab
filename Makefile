PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint pins.txt

.PHONY: serve demo test lint bench docs

serve: $(VENV)/.product  ## Open examples/boiler.toml in a browser
	$(BIN)/jointopt serve examples/boiler.toml

demo: $(VENV)/.product  ## Size examples/boiler.toml
	$(BIN)/jointopt design examples/boiler.toml

test: $(VENV)/.tools
	$(BIN)/python -m pytest -q -n auto -rs

lint: $(VENV)/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.tools  ## Print the table of docs/benchmarks.md; about ten minutes
	$(BIN)/python -m benchmarks

docs: $(VENV)/.tools  ## Rewrite the list of rules and the pictures; needs Chromium
	$(BIN)/python -m docs.generate

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "jointopt needs Python 3.11 or later: set PYTHON=")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.product: pyproject.toml pins.txt | $(BIN)/python
	$(INSTALL) --editable .
	@touch $@

$(VENV)/.tools: pyproject.toml pins.txt | $(BIN)/python
	$(INSTALL) --editable '.[dev]'
	@touch $@ $(VENV)/.product
