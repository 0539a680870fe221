# These targets link a pinned Z3, which they fetch into the build folder.
# Plain `cargo build` and `make test-system-z3` link the system's.

Z3_VERSION := 5.5.0

CARGO ?= cargo
PYTHON ?= python3
CARGO_TARGET_DIR ?= target

VANTAGE := $(CARGO_TARGET_DIR)/release/vantage
Z3 := $(CARGO_TARGET_DIR)/z3-$(Z3_VERSION)
Z3_ROOT := $(abspath $(Z3))

# build.rs gives the binary an rpath to this library. Being shared, the library brings its own C++
# runtime, so an empty CXXSTDLIB spares the machine a C++ compiler.
LINK_PINNED_Z3 := Z3_NO_PKG_CONFIG=1 Z3_SYS_Z3_VERSION=$(Z3_VERSION) CXXSTDLIB= \
	Z3_LIBRARY_PATH_OVERRIDE="$(Z3_ROOT)/z3/lib"

# The member crates' tests have no rpath, and the end-to-end tests replay queries with `z3`.
RUN_PINNED_Z3 := PATH="$(Z3_ROOT)/bin:$$PATH" \
	LD_LIBRARY_PATH="$(Z3_ROOT)/z3/lib$${LD_LIBRARY_PATH:+:$$LD_LIBRARY_PATH}"

# One profile and one set of packages throughout, so that no target compiles what another has.
CARGO_FLAGS := --release --workspace

.PHONY: build demo test test-system-z3 bench bench-verify bench-check bench-explore lint ocaml system-z3
.PHONY: bench-editing bench-scaling dist dune fuzz mutants neovim replay soak stability
.NOTPARALLEL:

build: $(Z3)
	$(LINK_PINNED_Z3) $(CARGO) build $(CARGO_FLAGS)

demo: build
	"$(VANTAGE)" verify examples

# An archive with the binary and its Z3, for Linux.
dist: build
	@command -v patchelf >/dev/null || scripts/install-packages patchelf
	rm -rf "$(CARGO_TARGET_DIR)/dist"
	CARGO="$(CARGO)" $(PYTHON) scripts/dist.py "$(VANTAGE)" "$(Z3)/z3/lib" "$(CARGO_TARGET_DIR)/dist"

# `make test ONLY=twins::` runs the tests whose names contain that text.
test: $(Z3) ocaml dune neovim
	$(LINK_PINNED_Z3) $(RUN_PINNED_Z3) $(CARGO) test $(CARGO_FLAGS) --no-fail-fast $(ONLY)

test-system-z3: system-z3 ocaml dune neovim
	$(CARGO) test $(CARGO_FLAGS) --no-fail-fast $(ONLY)

# `make fuzz RUNS=1000000 SEED=2` tries more mutants, and others.
RUNS ?= 100000
SEED ?= 1
fuzz: $(Z3)
	VANTAGE_FUZZ_RUNS=$(RUNS) VANTAGE_FUZZ_SEED=$(SEED) $(LINK_PINNED_Z3) $(RUN_PINNED_Z3) \
		$(CARGO) test $(CARGO_FLAGS) --test frontend fuzz:: -- --nocapture

bench: bench-verify bench-check bench-explore bench-editing bench-scaling

bench-verify: build
	$(PYTHON) benches/examples.py "$(VANTAGE)" examples

bench-check: build ocaml
	$(PYTHON) benches/reading.py "$(VANTAGE)" $(filter-out %/unsupported.ml,$(wildcard tests/programs/idioms/*.ml))

# `make bench-explore LITMUS=folder` times the small programs of another folder.
LITMUS ?= tests/searches/litmus
bench-explore: build
	@command -v spin >/dev/null || scripts/install-packages spin
	$(PYTHON) benches/searches.py "$(VANTAGE)" benches/spin "$(LITMUS)"

bench-editing: build
	$(PYTHON) benches/editing.py "$(VANTAGE)" examples

bench-scaling: build
	$(PYTHON) -B benches/scaling.py "$(VANTAGE)"

# Whatever `verify` accepts, `explore` must find free of faults. `make soak SEED=2` tries others.
PROGRAMS ?= 20000
soak: build
	$(PYTHON) -B scripts/soak "$(VANTAGE)" --programs $(PROGRAMS) --seed $(SEED) --jobs 2

mutants: build
	$(PYTHON) -B scripts/mutants.py "$(VANTAGE)" examples

stability: build
	$(PYTHON) -B scripts/stability.py "$(VANTAGE)"

# A second solver's opinion on each query of the examples.
replay: build
	@command -v cvc5 >/dev/null || scripts/install-packages cvc5
	$(PYTHON) scripts/replay.py "$(VANTAGE)" examples

lint: $(Z3)
	$(CARGO) fmt --all --check
	$(LINK_PINNED_Z3) $(CARGO) clippy $(CARGO_FLAGS) --all-targets -- --deny warnings

neovim:
	@command -v nvim >/dev/null || scripts/install-packages neovim

ocaml:
	@command -v ocamlc >/dev/null || scripts/install-packages ocaml-nox

dune:
	@command -v dune >/dev/null || scripts/install-packages ocaml-dune

system-z3:
	@{ command -v z3 && pkg-config --exists z3; } >/dev/null 2>&1 \
		|| scripts/install-packages libz3-dev z3 pkg-config g++

# Renamed only when whole, so that an interrupted download is not taken for a finished one.
$(Z3):
	rm -rf "$@.partial"
	PIP_ROOT_USER_ACTION=ignore $(PYTHON) -m pip install --quiet --disable-pip-version-check \
		--no-deps --only-binary :all: --target "$@.partial" z3-solver==$(Z3_VERSION).0
	mv "$@.partial" "$@"
