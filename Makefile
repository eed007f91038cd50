PYTHON ?= python3
LOWEST_PYTHON ?= python3.10
BIN := .venv/bin
LOWEST := .venv/lowest

.PHONY: demo test test-slow test-lowest lint docs reference pictures bench

demo: .venv/installed
	$(BIN)/witenum list cycle instances/florence.txt -k 4 --explain

test: .venv/installed
	$(BIN)/pytest --numprocesses 2 --dist worksteal -m "not slow"

test-slow: .venv/installed
	$(BIN)/pytest --numprocesses 2 --dist worksteal -m slow

# The lowest versions that pyproject.toml allows, on the lowest Python. The dev extra is left out,
# because its tools need newer ones. An old Matplotlib makes a new pyparsing warn.
test-lowest:
	$(LOWEST_PYTHON) -m venv --clear $(LOWEST)
	sed -n '/^dependencies/,/^dask/s/.*"\([a-z-]*\)>=\([^,"]*\).*/\1==\2/p' pyproject.toml > $(LOWEST)/pins
	$(LOWEST)/bin/python -m pip install --quiet --constraint $(LOWEST)/pins --editable ".[dask,plot]" \
		cpmpy hypothesis igraph psutil "pulp<4" pyomo "pyparsing<3.3" pytest pytest-timeout scipy
	$(LOWEST)/bin/pytest -m "not slow" --ignore tests/test_layout.py
	$(LOWEST)/bin/pytest -m slow tests/released tests/test_private_apis.py \
		tests/oracles/test_hard_paths.py tests/oracles/test_native_loading.py

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/installed
	rm -rf build/manual
	mkdir -p build/manual
	cp -R README.md CONTRIBUTING.md LICENSE docs examples instances build/manual
	$(BIN)/zensical build --strict --clean

reference: .venv/installed
	$(BIN)/python tools/reference.py

pictures: .venv/installed
	$(BIN)/python tools/pictures.py

bench: .venv/installed
	$(BIN)/python -m pip install --quiet --editable ".[bench]"
	$(BIN)/python -m compileall -q witenum oracles
	$(BIN)/python -m benchmarks

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	$(BIN)/python -m compileall -q witenum oracles
	touch $@
