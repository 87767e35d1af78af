# Each target sets up what it needs in .venv. PYTHON must be 3.10 or later.
PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: demo test lint package reference i18n bench

demo: .venv/has-core
	$(BIN)/orecast demo demo

test: .venv/has-test lint
	$(BIN)/python -m pytest --numprocesses=auto --maxprocesses=4 --dist=loadfile $(TESTS)

# mypy must see the checkout under the name that QGIS gives it.
lint: .venv/has-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	rm -rf build/typing && mkdir -p build/typing/plugin
	cp -pr __init__.py core processing_provider build/typing/plugin
	$(BIN)/mypy build/typing/plugin scripts

# To publish: make package PUBLISHER="--email ... --homepage ... --repository ... --tracker ..."
package: .venv/has-package
	$(BIN)/python scripts/build_plugin.py $(PUBLISHER)

reference: .venv/has-core
	$(BIN)/python scripts/write_reference.py

i18n: .venv/has-core
	$(BIN)/python scripts/translate.py update

bench: .venv/has-bench
	$(BIN)/python tests/benchmarks $(BENCHMARKS)

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/has-%: pyproject.toml requirements.txt | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable ".$(if $(filter core,$*),,[$*])"
	touch $@
