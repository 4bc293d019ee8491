PYTHON ?= python3
BIN := .venv/bin
CATALOG := labcal/locale/zh_Hans/LC_MESSAGES/django
LOCK := $(BIN)/uv pip compile --quiet --universal --generate-hashes --no-header --no-annotate \
	--python-version 3.11 pyproject.toml

.PHONY: run test install lock

run: install
	$(BIN)/labcal run --demo

install: .venv/installed

lock: $(BIN)/uv
	$(LOCK) --output-file requirements/run.txt
	$(LOCK) --extra dev --constraints requirements/run.txt --output-file requirements/dev.txt

$(BIN)/uv:
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet uv

.venv/installed: requirements/run.txt | $(BIN)/uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python --require-hashes -r $<
	$(BIN)/uv pip install --quiet --python $(BIN)/python --no-deps --editable .
	touch $@

.venv/installed-dev: requirements/dev.txt | $(BIN)/uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python --require-hashes -r $<
	touch $@
