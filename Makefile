# Each target installs the Debian packages that it lacks. CMake does the rest.
JOBS ?= $(shell nproc)
# Looked up after the packages are installed.
CONFIGURE = cmake --log-level=WARNING -DCMAKE_CXX_COMPILER_LAUNCHER="$$(command -v ccache)" --preset
BUILD = cmake --build --parallel $(JOBS) --preset
CTEST = ctest --parallel $(JOBS) --preset

# With these, ccache serves every checkout.
export CCACHE_BASEDIR ?= $(CURDIR)
export CCACHE_NOHASHDIR ?= true

npm_install = install -D $(1)/package.json -t $(2) && \
  npm install --prefix $(2) --prefer-offline --no-audit --no-fund --ignore-scripts

.PHONY: build run package test test-integration sanitize races fuzz bench bench-programs \
  bench-decisions bench-credentials bench-service bench-audit bench-limits bench-verification \
  lint format clean
.NOTPARALLEL:

build:
	@.ci/install build service
	$(CONFIGURE) release -DRTCHECK_TESTS=OFF
	$(BUILD) release

# The command alone, lightly optimised.
run:
	@.ci/install build
	$(CONFIGURE) quick
	$(BUILD) quick
	build/quick/rtcheck examples/policy.rt --request Email.Permit Charlie

package: build
	@.ci/install package
	cpack --config build/release/CPackConfig.cmake

test:
	@.ci/install build service test
	$(CONFIGURE) release
	$(BUILD) release
	$(CTEST) release --label-exclude integration

test-integration: PRESET = release
test-integration: SELECTION = --label-regex integration
sanitize: PRESET = sanitize
races: PRESET = races
test-integration sanitize races:
	@.ci/install build service test integration node package
	$(call npm_install,tests/authz/command/jose,build/$(PRESET)/interop)
	$(call npm_install,tests/authz/audit/report,build/$(PRESET)/report)
	$(CONFIGURE) $(PRESET)
	$(BUILD) $(PRESET)
	$(CTEST) $(PRESET) $(SELECTION)

FUZZ_SECONDS ?= 300
fuzz:
	@.ci/install build service test fuzz
	$(CONFIGURE) fuzz
	$(BUILD) fuzz
	ls tests/fuzz/inputs | xargs -n 1 -P $(JOBS) tests/fuzz/run build/fuzz $(FUZZ_SECONDS)

bench: bench-decisions bench-credentials bench-service bench-audit bench-limits bench-verification

bench-programs:
	@.ci/install build service bench
	-@.ci/install peers node
	$(CONFIGURE) release -DRTCHECK_TESTS=OFF -DRTCHECK_BENCH=ON
	$(BUILD) release

# A peer that cannot be installed is reported as skipped.
bench-decisions: bench-programs
	-$(call npm_install,tests/bench/decisions,build/release/peers)
	python3 -B tests/bench/decisions/run.py build/release

bench-credentials: bench-programs
	build/release/rtcheck_bench_credentials

bench-service: bench-programs
	python3 -B tests/bench/decisions/service.py build/release

bench-audit: bench-programs
	python3 -B tests/bench/decisions/audit.py build/release

bench-limits: build
	@.ci/install bench
	PYTHONPATH=tests/authz/command/input python3 -B tests/bench/limits.py build/release/rtcheck

bench-verification: build
	@.ci/install bench
	-@.ci/install peers
	python3 -B tests/bench/verification.py build/release/rtcheck

lint:
	@.ci/install build service test lint
	.ci/lint

format:
	@.ci/install lint
	.ci/lint --format

clean:
	rm -rf build
