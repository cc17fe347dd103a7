PYTHON ?= python3
BIN := .venv/bin
# Other people's data, which only the benchmarks need.
GRAMMARS ?= ../shared/grammars
TSNLP ?= ../shared/suites/tsnlp-de.tsv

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
	$(BIN)/python -m benchmarks.german $(TSNLP)
	$(BIN)/python -m pip install --quiet --editable '.[benchmarks]'
	$(BIN)/python -m benchmarks.speed $(GRAMMARS) docs/images/speed.svg

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@
