# Each target sets up what it needs in .venv. PYTHON must be 3.10 or later.
PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
WORKERS ?= auto
PYTEST := $(BIN)/python -m pytest --numprocesses=$(WORKERS) --maxprocesses=4 --dist=loadfile --no-loadscope-reorder
# Otherwise each of the tests' many processes would compile the source again.
unexport PYTHONDONTWRITEBYTECODE
QGIS_PYTHON ?= /usr/bin/python3
# The longest first.
PLATFORM_TESTS := $(patsubst %,tests/platforms/test_%.py,wine numba oldest_python installation wheels)
# `make test` runs all that start QGIS. The newer versions share them, less the set-up of an engine.
TESTS_3.40 := $(patsubst %,tests/qgis/test_%.py,qgis_process tools released)
TESTS_3.44 := $(patsubst %,tests/qgis/test_%.py,projects desktop qgis_process languages)

.PHONY: demo test test-platforms test-qgis-3.40 test-qgis-3.44 lint package reference i18n models bench

demo: .venv/has-core
	$(BIN)/orecast demo demo

test: .venv/has-test lint
	$(PYTEST) $(TESTS)

# Needs wine, micromamba and git. It downloads a Windows Python and several sets of wheels.
test-platforms: .venv/has-test
	$(PYTEST) $(or $(TESTS),$(PLATFORM_TESTS))

# Needs `.ci/debian13 build` once. That system has no pip settings, so the engine is not set up in it.
test-qgis-3.40: .venv/has-test
	TMPDIR=/tmp QGIS_THROUGH="bash '$(CURDIR)/.ci/debian13' run" QGIS_EXPECTED=3.40 \
		$(PYTEST) $(or $(TESTS),$(TESTS_3.40))

# Needs `.ci/conda-qgis build` once.
test-qgis-3.44: .venv/has-test
	QGIS_THROUGH="bash '$(CURDIR)/.ci/conda-qgis' run" QGIS_EXPECTED=3.44 \
		QGIS_PROCESS=qgis_process QGIS_PYTHON=python $(PYTEST) $(or $(TESTS),$(TESTS_3.44))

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

# The fixed seed keeps Qt's order of XML attributes.
models:
	QT_QPA_PLATFORM=offscreen QT_HASH_SEED=0 $(QGIS_PYTHON) scripts/write_models.py \
		processing_provider/models

bench: .venv/has-bench
	$(BIN)/python tests/benchmarks $(BENCHMARKS)

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/has-%: pyproject.toml requirements.txt | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable ".$(if $(filter core,$*),,[$*])"
	touch $@
