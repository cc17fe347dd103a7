PYTHON ?= python3
BIN := .venv/bin

.PHONY: battery test lint benchmarks

battery: .venv/installed
	$(BIN)/ltag test -g en --svg pictures

test: .venv/installed
	$(BIN)/pytest -q

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

benchmarks: .venv/installed
	$(BIN)/python -m benchmarks.english
	$(BIN)/python -m benchmarks.german

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@
