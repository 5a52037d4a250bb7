# Each target installs the Debian packages that it lacks. CMake does the rest.
JOBS ?= $(shell nproc)
export CMAKE_CXX_COMPILER_LAUNCHER ?= $(shell command -v ccache)

npm_install = install -D $(1)/package.json -t $(2) && \
  npm install --prefix $(2) --prefer-offline --no-audit --no-fund --ignore-scripts

.PHONY: build run package test sanitize races fuzz bench bench-programs bench-decisions bench-credentials bench-service \
  bench-audit bench-limits bench-verification lint format clean
.NOTPARALLEL:

build:
	@.ci/install build
	cmake --preset release -DRTCHECK_TESTS=OFF --log-level=WARNING
	cmake --build --preset release --parallel $(JOBS)

run: build
	build/release/rtcheck examples/policy.rt --request Email.Permit Charlie

package: build
	@.ci/install package
	cpack --config build/release/CPackConfig.cmake

test: PRESET = release
sanitize: PRESET = sanitize
races: PRESET = races
test sanitize races:
	@.ci/install build test node package
	$(call npm_install,tests/authz/command/jose,build/$(PRESET)/interop)
	$(call npm_install,tests/authz/audit/report,build/$(PRESET)/report)
	cmake --preset $(PRESET) --log-level=WARNING
	cmake --build --preset $(PRESET) --parallel $(JOBS)
	ctest --preset $(PRESET) --parallel $(JOBS)

FUZZ_SECONDS ?= 300
fuzz:
	@.ci/install build test fuzz
	cmake --preset fuzz --log-level=WARNING
	cmake --build --preset fuzz --parallel $(JOBS)
	ls tests/fuzz/inputs | xargs -n 1 -P $(JOBS) tests/fuzz/run build/fuzz $(FUZZ_SECONDS)

bench: bench-decisions bench-credentials bench-service bench-audit bench-limits bench-verification

bench-programs:
	@.ci/install build bench
	-@.ci/install peers node
	cmake --preset release -DRTCHECK_TESTS=OFF -DRTCHECK_BENCH=ON --log-level=WARNING
	cmake --build --preset release --parallel $(JOBS)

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
	@.ci/install build test lint
	.ci/lint

format:
	@.ci/install lint
	.ci/lint --format

clean:
	rm -rf build
