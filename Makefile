PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test proofs lowest

demo: .venv/installed
	$(BIN)/refinecheck demo

test: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest -q -n auto

# Needs Coq 8.16. Builds proofs/, and then compares the Python code with the proved checker.
proofs: .venv/installed-dev
	rm -rf build/proofs
	mkdir -p build/proofs
	cp proofs/Makefile proofs/*.v build/proofs
	$(MAKE) -j2 -C build/proofs
	$(BIN)/pytest -q -m coq -n 2 --dist loadfile tests/coq

# Each command, and the reading of cells, with the lowest versions that pyproject.toml allows.
lowest:
	$(PYTHON) -m venv build/lowest
	$(PYTHON) .ci/lowest.py > build/lowest/versions.txt
	build/lowest/bin/python -m pip install --quiet --disable-pip-version-check \
		--requirement build/lowest/versions.txt --editable . pytest hypothesis openpyxl
	build/lowest/bin/python -m pytest -q tests/test_commands.py tests/files/test_workbook_input.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@ .venv/installed
