# Everything uses the release profile, because HiGHS takes minutes to compile for each profile.
CARGO ?= cargo
FLAGS := --release --locked
VENV := .venv
PYTHON := $(VENV)/bin/python

.PHONY: demo test lint checker check-foreign build wheel setup test-python test-slurm test-browser test-install
.PHONY: bench bench-python bench-classes install-wheel bench-scale paper docs

demo: build
	target/release/certiopt demo

test:
	@scripts/setup.sh test
	$(CARGO) test $(FLAGS)

build: setup
	$(CARGO) build $(FLAGS)

setup:
	@scripts/setup.sh

# The checker alone: no native code, and no system packages.
checker:
	$(CARGO) build $(FLAGS) --no-default-features --package certiopt --bin certiopt-verify

# The trusted crates for macOS and Windows, as far as Linux can tell: they are compiled, and not linked or run.
FOREIGN := x86_64-apple-darwin x86_64-pc-windows-gnu
check-foreign:
	rustup target add $(FOREIGN)
	$(CARGO) check $(FLAGS) --no-default-features $(FOREIGN:%=--target %)

# One wheel for every CPython from 3.10 on. Z3 is copied into it, and the other solvers are linked statically.
wheel: setup $(VENV)/wheel
	rm -f dist/certiopt-*.whl
	PATH="$(abspath $(VENV))/bin:$$PATH" maturin build --auditwheel repair --out dist

lint: setup $(VENV)/lint
	$(CARGO) fmt --all --check
	$(CARGO) clippy $(FLAGS) --all-targets -- -D warnings
	$(CARGO) clippy $(FLAGS) --all-targets --no-default-features -- -D warnings
	$(CARGO) clippy $(FLAGS) --package certiopt-python -- -D warnings
	RUSTDOCFLAGS="-D warnings" $(CARGO) doc $(FLAGS) --no-deps
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy $$(git ls-files '*.py' '*.pyi' ':!python/tests')

# The manual as a site in target/manual. A broken link or anchor fails the build.
docs: build $(VENV)/docs
	$(PYTHON) scripts/docs.py
	$(VENV)/bin/mkdocs build

test-python: wheel
	scripts/test-wheel.sh

test-slurm: build
	scripts/test-slurm.sh

test-browser: build
	python3 scripts/test-browser.py

test-install: setup
	scripts/test-install.sh
	scripts/setup.sh venv
	scripts/test-wheel.sh git

# certiopt beside other solvers, on generated instances or on FOLDER=path.
bench: build $(VENV)/peers
	$(PYTHON) benches/peers.py $(FOLDER) $(ARGS)

bench-python: install-wheel $(VENV)/frames
	$(PYTHON) benches/python_package.py $(ARGS)

bench-classes: install-wheel
	$(PYTHON) benches/classes.py $(ARGS)

install-wheel: wheel
	$(PYTHON) -m pip install --quiet --force-reinstall dist/certiopt-*.whl

bench-scale: build
	for domain in fair periodic calls batch; do python3 benches/$$domain.py || exit; done

paper: build
	python3 benches/periodic_paper.py $(ARGS)

vpath requirements-%.txt benches scripts
$(VENV)/%: requirements-%.txt
	scripts/setup.sh venv
	test -x $(PYTHON) || python3 -m venv $(VENV)
	$(PYTHON) -m pip install --quiet --requirement $<
	touch $@
