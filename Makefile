# Each target sets up a virtual environment first. Only Python 3.11 or newer is needed.
PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
SEEN_AS_INSTALLED := build/lint
# A stuck test ends its worker, and a new worker would only take the same test again.
PYTEST_ARGS ?= --numprocesses auto --maxprocesses 8 --dist loadfile --no-loadscope-reorder --max-worker-restart 0

.PHONY: demo test lint bench validation validation-quick species docs clean

demo: $(VENV)/.has-package
	$(BIN)/treegrowth grow --out demo --force

test: $(VENV)/.has-test
	$(BIN)/python -m pytest $(PYTEST_ARGS)

# mypy and import-linter look for treegrowth.viewer inside treegrowth/, as it lies once installed.
lint: $(VENV)/.has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	rm -rf $(SEEN_AS_INSTALLED) && mkdir -p $(SEEN_AS_INSTALLED)
	cp -Rp treegrowth pyproject.toml $(SEEN_AS_INSTALLED)
	cp -Rp viewer params scenes $(SEEN_AS_INSTALLED)/treegrowth
	cd $(SEEN_AS_INSTALLED) && $(BIN)/mypy --cache-dir $(CURDIR)/.mypy_cache treegrowth
	cd $(SEEN_AS_INSTALLED) && $(BIN)/lint-imports --no-cache

bench: $(VENV)/.has-bench
	$(BIN)/python -m benchmarks.growth $(BENCH_ARGS)
	$(BIN)/python -m benchmarks.studies
	$(BIN)/python -m benchmarks.forestry
	$(BIN)/python -m benchmarks.estate
	$(BIN)/python -m benchmarks.weather
	$(BIN)/python -m benchmarks.meshes
	$(BIN)/python -m benchmarks.scans
	$(BIN)/python -m benchmarks.explorer
	$(BIN)/python -m benchmarks.vida speed
	$(BIN)/python -m benchmarks.landscape dispersal area crowded millennium
	$(BIN)/python -m benchmarks.habitat speed
	$(BIN)/python -m benchmarks.organ speed

validation: $(VENV)/.has-package
	$(BIN)/python -m validation $(VALIDATION_ARGS)

validation-quick: $(VENV)/.has-package
	$(BIN)/python -m validation --quick $(VALIDATION_ARGS)

species: $(VENV)/.has-package
	$(BIN)/python -m fitting $(SPECIES_ARGS)

docs: $(VENV)/.has-docs
	$(BIN)/python docs/make_reference.py
	$(BIN)/python -m sphinx --quiet --fresh-env --fail-on-warning --doctree-dir build/doctrees docs build/docs

clean:
	rm -rf $(VENV) build demo *.egg-info

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.has-package: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@ $(VENV)/.has-package
