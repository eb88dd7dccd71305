PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint format bench animation fuzz tools

run: .venv/installed
	$(BIN)/python app.py $(ARGS)

# Sound is measured as it plays, so its tests have the machine to themselves.
SOUND := tests/browser/test_sound.py
test: lint
	$(BIN)/pytest -n 2 --dist loadfile --ignore $(SOUND)
	$(BIN)/pytest $(SOUND)

lint: tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	npx biome ci --error-on-warnings
	npx tsc --checkJs

format: tools
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .
	npx biome check --write

# `make bench ONLY=drag` runs one part.
bench: tools
	$(BIN)/python -m tests.bench $(ONLY)

animation: tools
	$(BIN)/python -m docs.animate

fuzz: tools
	$(BIN)/pip install --quiet atheris
	$(BIN)/python -m tests.fuzz .venv/corpus -max_total_time=300 -timeout=5 -artifact_prefix=.venv/

tools: .venv/installed-dev node_modules/.installed

.venv/installed: requirements.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -r requirements.txt
	touch $@

.venv/installed-dev: .venv/installed pyproject.toml
	$(BIN)/pip install --quiet -e ".[dev]"
	touch $@

node_modules/.installed: package.json .ci/install-programs
	bash .ci/install-programs
	npm install --no-audit --no-fund
	touch $@
