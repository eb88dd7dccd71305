BIN := .venv/bin

.PHONY: run check test test-long test-lowest lint lint-python lint-page format generate bench pictures fuzz tools pins always

run: .venv/installed
	$(BIN)/python app.py $(ARGS)

check: lint
	$(BIN)/pytest -q -n 2 -m "not long" --ignore tests/browser

test: .venv/programs lint
	$(BIN)/pytest -q -n 2 --dist loadfile --no-loadscope-reorder -m "not long"

# Sound is measured as it plays, so its tests have the machine to themselves.
SOUND := tests/browser/test_sound.py
test-long: .venv/programs-long tools
	$(BIN)/pytest -q -n 2 --dist loadfile --no-loadscope-reorder -m long --ignore $(SOUND)
	$(BIN)/pytest -q $(SOUND)
	$(MAKE) test-lowest

# The tests that need no browser, on the lowest release that each requirement allows.
LOWEST := .venv/lowest
test-lowest: .venv/programs-long node_modules/.installed $(LOWEST)/installed
	$(LOWEST)/bin/pytest -q -n 2 --ignore tests/browser

$(LOWEST)/installed: .venv/pyvenv.cfg requirements.txt pyproject.toml .ci/lowest.py
	$(BIN)/python -m venv --clear $(LOWEST)
	$(BIN)/python .ci/lowest.py > $(LOWEST)/constraints.txt
	$(LOWEST)/bin/pip install --quiet -c $(LOWEST)/constraints.txt --upgrade setuptools
	$(LOWEST)/bin/pip install --quiet -c $(LOWEST)/constraints.txt --no-build-isolation -e ".[test]"
	touch $@

lint: tools
	$(MAKE) -j 2 lint-python lint-page

lint-python:
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

lint-page:
	npx biome ci --error-on-warnings
	npx tsc --checkJs
	npx eslint assets
	npx stylelint "assets/**/*.css"

format: tools
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .
	npx biome check --write

generate: .venv/installed-dev
	$(BIN)/python -m docs.generate

# `make bench ONLY=drag` runs one part.
bench: .venv/programs-long tools
	$(BIN)/python -m tests.bench $(ONLY)

pictures: .venv/programs tools
	$(BIN)/python -m docs.animate
	$(BIN)/python -m docs.photograph

fuzz: tools
	$(BIN)/pip install --quiet atheris
	ONLY=$(ONLY) $(BIN)/python -m tests.fuzz .venv/corpus$(ONLY) -max_total_time=600 -timeout=5 -artifact_prefix=.venv/

# Take the newest release of everything, for `make test` to try.
pins: .venv/pyvenv.cfg
	$(BIN)/pip install --quiet --upgrade --upgrade-strategy eager setuptools -e ".[redis,test,dev]"
	$(BIN)/pip freeze --all --exclude-editable --exclude pip --exclude atheris > .ci/constraints.txt

tools: .venv/installed-dev node_modules/.installed

.venv/pyvenv.cfg: always
	@sh .ci/make-venv

.venv/installed: .venv/pyvenv.cfg requirements.txt
	$(BIN)/pip install --quiet -r requirements.txt
	touch $@

# setuptools comes first, since pip would build this package with the newest.
.venv/installed-dev: .venv/pyvenv.cfg requirements.txt pyproject.toml .ci/constraints.txt
	$(BIN)/pip install --quiet -c .ci/constraints.txt setuptools
	$(BIN)/pip install --quiet -c .ci/constraints.txt --no-build-isolation -e ".[redis,test,dev]"
	touch $@ .venv/installed

.venv/programs: .venv/installed-dev .ci/install-programs
	bash .ci/install-programs
	touch $@

.venv/programs-long: .venv/programs
	bash .ci/install-programs long
	touch $@

node_modules/.installed: package.json
	npm install --no-audit --no-fund
	touch $@
