export PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/uv pip install --quiet --compile-bytecode --python $(BIN)/python
LOCK := $(BIN)/uv pip compile --quiet --universal --generate-hashes --no-header --no-annotate \
	--python-version 3.11 pyproject.toml
CATALOGS := $(wildcard labcal/locale/*/LC_MESSAGES/*.po)

# uv does not read pip's settings, which is where a lab names its mirror.
MIRROR = $(or $(PIP_INDEX_URL),$(shell $(BIN)/pip config get global.index-url 2>/dev/null))
WITH_MIRROR = $(if $(UV_DEFAULT_INDEX)$(UV_INDEX_URL),,$(if $(MIRROR),UV_DEFAULT_INDEX='$(MIRROR)'))

.PHONY: run test pytest bench install lint messages schema screenshots lock system-run system-test

run: install
	$(BIN)/labcal run --demo

test: lint pytest

pytest: install .venv/installed-dev | system-test
	$(BIN)/pytest --numprocesses 3 --dist loadgroup

lint: install .venv/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: install .venv/installed-dev
	$(BIN)/python -m benchmarks

# A server, its workers and every command would otherwise each compile the source where Python
# may not keep bytecode.
install: .venv/installed
	@$(BIN)/python -m compileall -q labcal workbench certificates instruments laboratory uncertainty

# Gathers new and changed sentences into the catalog, to be translated there.
messages: install
	$(BIN)/labcal makemessages --all --no-location --no-obsolete --no-wrap --ignore tests

schema: install
	$(BIN)/labcal check_method --schema > docs/method.schema.json

screenshots: install .venv/installed-dev | system-test
	$(BIN)/python scripts/screenshots

lock: | $(BIN)/uv
	$(LOCK) --output-file requirements/run.txt
	$(LOCK) --extra dev --constraints requirements/run.txt --output-file requirements/dev.txt

system-run system-test: system-%:
	@scripts/system-packages $*

$(BIN)/uv: | system-run
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet uv

.venv/installed: requirements/run.txt pyproject.toml $(CATALOGS) | $(BIN)/uv
	$(WITH_MIRROR) $(INSTALL) --require-hashes --requirements $<
	$(WITH_MIRROR) $(INSTALL) --no-deps --reinstall-package labcal --editable .
	@touch $@

.venv/installed-dev: requirements/dev.txt | $(BIN)/uv
	$(WITH_MIRROR) $(INSTALL) --require-hashes --requirements $<
	@touch $@
