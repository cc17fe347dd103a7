PYTHON ?= python3
BIN := .venv/bin
# Other people's data, which only the benchmarks and the German model need.
GRAMMARS ?= ../shared/grammars
CORPORA ?= ../shared/corpora
CSLI ?= ../shared/suites/csli-en.tsv
TSNLP ?= ../shared/suites/tsnlp-de.tsv

.PHONY: battery core test test-interpreted test-sanitized browser lint benchmarks against-release model

battery: core
	$(BIN)/ltag test -g en grammar_en/suites/battery.tsv --svg pictures

# Compiles the core and the two grammars, as far as their sources have changed.
core: .venv/installed
	@$(BIN)/python -m buildtools

PYTEST ?= -m pytest -q -rs -n 2 --dist loadfile --no-loadscope-reorder

test: core browser
	$(BIN)/python $(PYTEST) $(TESTS)

test-interpreted: core
	LTAG_INTERPRETED=1 $(BIN)/python $(PYTEST) $(or $(TESTS),tests/ltag/parser tests/ltag/features)

# The tests with AddressSanitizer and UBSan, in a copy of the checkout. It needs GCC on Linux.
SANITIZED := build/sanitized/ltag
SANITIZERS := -O1 -g -fno-omit-frame-pointer -fno-wrapv \
  -fsanitize=address,undefined -fno-sanitize-recover=all
test-sanitized: core
	mkdir -p $(SANITIZED)
	find $(SANITIZED) -mindepth 1 -maxdepth 1 ! -name build -exec rm -rf {} +
	git ls-files -z --cached --others --exclude-standard \
	  | tar --null --ignore-failed-read -T - -cf - | tar -xf - -C $(SANITIZED)
	tar -cf - grammar_*/grammar.compiled | tar -xf - -C $(SANITIZED)
	ln -sfn $(abspath ../shared) $(SANITIZED)/../shared
	cd $(SANITIZED) && LTAG_CFLAGS='$(SANITIZERS)' $(abspath $(BIN))/python -m buildtools.core
	cd $(SANITIZED) && export PYTHONPATH="$$PWD" PYTHONMALLOC=malloc ASAN_OPTIONS=detect_leaks=0 \
	  LTAG_CFLAGS='$(SANITIZERS)' \
	  LD_PRELOAD="$$($(CC) -print-file-name=libasan.so) $$($(CC) -print-file-name=libstdc++.so.6)" \
	  && $(abspath $(BIN))/python $(PYTEST) --capture=sys -m 'not limits_memory' $(TESTS)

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

benchmarks: core build/held-out.conllu
	$(BIN)/python -m benchmarks.english $(CSLI)
	$(BIN)/python -m benchmarks.translation
	$(BIN)/python -m benchmarks.german $(TSNLP)
	$(BIN)/python -m benchmarks.real_text build/held-out.conllu build/training.conllu
	$(BIN)/python -m benchmarks.roles build/training.conllu $(CORPORA)/de_pud.conllu
	$(BIN)/python -m benchmarks.workbench
	$(BIN)/python -m benchmarks.scaling
	$(BIN)/python -m pip install --quiet --editable '.[benchmarks]'
	$(BIN)/python -m benchmarks.speed $(GRAMMARS) docs/images/speed.svg

against-release: core
	$(BIN)/python -m benchmarks.against_release $(ROWS)

TEXT := $(CORPORA)/klexikon.txt.gz $(CORPORA)/wikipedia.txt.gz

model: core build/training.conllu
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
