PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed

# Modules are compiled when first imported, and kept. Most of those that pip installs are never imported.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install demo test lint benchmark

install: $(INSTALLED)

demo: $(INSTALLED)
	test -d demo || $(BIN)/burdenhouse init demo --example demo
	$(BIN)/burdenhouse build demo
	$(BIN)/burdenhouse report demo

test: $(INSTALLED)
	OMP_NUM_THREADS=1 $(BIN)/pytest -q --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/sqlfluff lint --processes 0 models tests/dbt

benchmark: $(INSTALLED)
	$(BIN)/python -m benchmarks

$(INSTALLED): requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-compile --requirement requirements.txt
	$(BIN)/pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@
