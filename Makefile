# Everything uses the release profile, because HiGHS takes minutes to compile for each profile.
CARGO := scripts/portable/run cargo
FLAGS := --release --locked
VENV := .venv
PYTHON := $(VENV)/bin/python

.PHONY: demo test lint checker check-foreign build wheel setup test-python test-slurm test-browser test-install
.PHONY: lean test-lean test-veripb
.PHONY: bench bench-python bench-classes install-wheel bench-scale paper reference docs

demo: build
	target/release/certiopt demo

test: setup
	@scripts/setup.sh test
	$(CARGO) test $(FLAGS)

build: setup
	$(CARGO) build $(FLAGS)
	mkdir -p target/release
	install target/make/release/certiopt target/make/release/certiopt-verify target/release

setup: $(VENV)/build
	@scripts/setup.sh

# The checker alone: no native code, and no system packages.
checker:
	cargo build $(FLAGS) --no-default-features --package certiopt --bin certiopt-verify

# The formally verified checker. Nothing else needs Lean.
lean:
	scripts/lake.sh build
	mkdir -p target/release
	install target/lean/bin/certiopt-lean target/release

# The trusted crates for macOS and Windows, as far as Linux can tell: they are compiled, and not linked or run.
FOREIGN := x86_64-apple-darwin x86_64-pc-windows-gnu
check-foreign:
	rustup target add $(FOREIGN)
	cargo check $(FLAGS) --no-default-features $(FOREIGN:%=--target %)

# One wheel for every CPython from 3.10 on that is not free-threaded. Z3 is copied into it, and the other solvers are linked statically.
wheel: setup $(VENV)/wheel
	scripts/wheel.sh

lint: setup $(VENV)/lint
	$(CARGO) fmt --all --check
	$(CARGO) clippy $(FLAGS) --all-targets -- -D warnings
	$(CARGO) clippy $(FLAGS) --all-targets --no-default-features -- -D warnings
	$(CARGO) clippy $(FLAGS) --package certiopt-python -- -D warnings
	RUSTDOCFLAGS="-D warnings" $(CARGO) doc $(FLAGS) --no-deps
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy $$(git ls-files '*.py' '*.pyi' ':!python/tests')

# The two pages of the manual that come from the code.
reference: build $(VENV)/docs
	$(PYTHON) scripts/reference.py

# The manual as a site in target/manual. A broken link or anchor fails the build, and so does a stale reference.
docs: build $(VENV)/docs
	$(PYTHON) scripts/reference.py --check
	$(PYTHON) scripts/docs.py
	$(VENV)/bin/mkdocs build

test-python: wheel
	scripts/test-wheel.sh

test-slurm: build
	scripts/test-slurm.sh

test-browser: build
	python3 scripts/test-browser.py

test-lean: build lean
	scripts/lake.sh build Tests
	python3 scripts/test-lean.py target/release

VERIPB := target/veripb/bin/veripb
$(VERIPB):
	cargo install --locked veripb --version 3.0.2 --root target/veripb

test-veripb: build $(VERIPB)
	python3 scripts/test-veripb.py target/release/certiopt $(VERIPB)

test-install: setup
	scripts/test-install.sh
	scripts/test-wheel.sh git

# certiopt beside other solvers, on generated instances or on FOLDER=path.
bench: build $(VENV)/peers
	$(PYTHON) benches/peers.py $(FOLDER) $(ARGS)

bench-python: install-wheel $(VENV)/frames
	$(PYTHON) benches/python_package.py $(ARGS)
	$(PYTHON) benches/python_linear.py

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
