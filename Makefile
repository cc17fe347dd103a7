PYTHON ?= python3
BIN := .venv/bin
# Other people's data, which only the benchmarks and the German model need.
GRAMMARS ?= ../shared/grammars
CORPORA ?= ../shared/corpora
CSLI ?= ../shared/suites/csli-en.tsv
TSNLP ?= ../shared/suites/tsnlp-de.tsv

.PHONY: battery test browser lint benchmarks model

battery: .venv/installed
	$(BIN)/ltag test -g en grammar_en/suites/battery.tsv --svg pictures

test: .venv/installed browser
	$(BIN)/pytest -q -rs -n 2 --dist loadfile --no-loadscope-reorder

# The workbench is tested in the system's Chromium. Only root can install it; others are told.
browser:
	@command -v chromedriver >/dev/null \
	|| { [ "$$(id -u)" = 0 ] && command -v apt-get >/dev/null && apt-get update -qq \
	     && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium chromium-driver >/dev/null; } \
	|| echo "The browser tests will be skipped: install chromium and chromium-driver to run them."

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

benchmarks: .venv/installed build/held-out.conllu
	$(BIN)/python -m benchmarks.english $(CSLI)
	$(BIN)/python -m benchmarks.translation
	$(BIN)/python -m benchmarks.german $(TSNLP)
	$(BIN)/python -m benchmarks.real_text build/held-out.conllu build/training.conllu
	$(BIN)/python -m benchmarks.roles build/training.conllu $(CORPORA)/de_pud.conllu
	$(BIN)/python -m benchmarks.workbench
	$(BIN)/python -m benchmarks.scaling
	$(BIN)/python -m pip install --quiet --editable '.[benchmarks]'
	$(BIN)/python -m benchmarks.speed $(GRAMMARS) docs/images/speed.svg

TEXT := $(CORPORA)/klexikon.txt.gz $(CORPORA)/wikipedia.txt.gz

model: .venv/installed build/training.conllu
	$(BIN)/python -m pip install --quiet --editable '.[train]'
	$(BIN)/ltag train -g de --network --jobs 2 -o grammar_de/models/text.npz \
	  --treebank build/training.conllu --treebank $(CORPORA)/de_pud.conllu $(TEXT:%=--text %)

# Every fourth sentence of GSD's development set, from the first, is never trained on or mined.
build/held-out.conllu build/training.conllu: $(CORPORA)/de_gsd-ud-dev.conllu
	mkdir -p build
	awk 'BEGIN { RS = ""; ORS = "\n\n" } \
	  { print > (NR % 4 == 1 ? "build/held-out.conllu" : "build/training.conllu") }' $<

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@
