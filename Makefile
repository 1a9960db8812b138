# make                 build build/bin/circuitlp
# make run             solve an example
# make test            run the tests of the library, the command, the Python package and the docs
# make test-packaging  build and install the wheel and the .deb from a fresh clone (slow)
# make test-clang      build with Clang, and run the C++ tests (slow)
# make test-arm        build for 64-bit Arm, and run the C++ tests under qemu-user (slow)
# make sanitize        run the C++ tests under AddressSanitizer, UBSan and ThreadSanitizer
# make lint            check formatting, and run clang-tidy, ruff and mypy
# make format          format the C++ and the Python
# make venv            make .venv, with the Python packages of the tests and benchmarks
# make python          build the Python package in build/, where .venv imports it from
# make wheel           make a wheel in dist/ that carries its libraries
# make deb             make build/circuitlp_VERSION_ARCHITECTURE.deb
# make clean           remove all that the above made
#
# Each target first installs what it needs, from the lists in scripts/packages.

JOBS ?= $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
PYTHON ?= python3

install = scripts/install-packages $(patsubst %,scripts/packages/%.txt,$(1))
configure = cmake -S . -G Ninja --log-level=WARNING \
            -DCMAKE_CXX_COMPILER_LAUNCHER=$(shell command -v ccache)
unit_tests = ctest --output-on-failure --no-tests=error -j $(JOBS) --test-dir
# Many tests start Python again, which would spend seconds on compiling SciPy and Pyomo each time.
pytest = PYTHONDONTWRITEBYTECODE= PYTHONPYCACHEPREFIX="$(CURDIR)/build/pycache" \
         .venv/bin/python -m pytest
sources = $(sort $(shell find $(wildcard $(2)) -name '$(1)'))
cpp_folders = include src app tests bench python examples
cpp_files = $(call sources,*.cpp,$(cpp_folders))
# Those of a joined build (cmake/join.cmake), and the programs that only pytest compiles.
tidy_files = $$(sed -n 's/^ *"file": "\(.*\)",*$$/\1/p' build-lint/compile_commands.json | grep -v nanobind) \
             $(call sources,*.cpp,tests/released)
with_tests = -DCIRCUITLP_BUILD_TESTS=ON -DCIRCUITLP_BUILD_PYTHON=ON \
             -DPython_EXECUTABLE="$(CURDIR)/.venv/bin/python"
hpp_files = $(call sources,*.hpp,$(cpp_folders))
typed_python_files = $(call sources,*.py,bench python scripts)

.PHONY: all run test test-packaging test-clang test-arm sanitize lint format venv python wheel \
        deb clean test-packages tested-command configure-tests
.NOTPARALLEL:

# This needs Debian packages alone, even if build/ once used a .venv that is now gone.
all:
	@$(call install,build)
	@test -f build/build.ninja -a -f .venv/installed || \
	  $(configure) -B build -DCIRCUITLP_BUILD_PYTHON=OFF >/dev/null
	cmake --build build -j $(JOBS) --target circuitlp_app

run: all
	build/bin/circuitlp solve examples/bakery.mps

test: configure-tests
	cmake --build build -j $(JOBS)
	$(unit_tests) build
	$(pytest) -n $(JOBS)

test-packaging: python
	$(pytest) -m packaging

test-clang: test-packages
	@$(call install,clang)
	$(configure) -B build-clang -DCIRCUITLP_BUILD_TESTS=ON -DCMAKE_CXX_COMPILER=clang++
	cmake --build build-clang -j $(JOBS)
	$(unit_tests) build-clang

test-arm: build-arm/libraries/unpacked
	@$(call install,build arm)
	$(configure) -B build-arm -DCIRCUITLP_BUILD_TESTS=ON --toolchain cmake/arm64.cmake \
	  -DCMAKE_SYSROOT="$(CURDIR)/build-arm/libraries"
	cmake --build build-arm -j $(JOBS)
	$(unit_tests) build-arm

# Without address randomisation, since the sanitizer of GCC 12 fails to start on some kernels.
sanitize: configure-tests
	cmake --build build -j $(JOBS) --target test_threads checked_tests
	$$(setarch -R true 2>/dev/null && echo setarch -R) build/bin/test_threads
	$(unit_tests) build -C checked -R '^checked_'

# LEMON's headers do not compile as C++20, so no build knows bench/lemon_flow.cpp.
lint: test-packages venv
	@$(call install,lint)
	@echo clang-format; clang-format --dry-run --Werror $(cpp_files) $(hpp_files)
	.venv/bin/ruff format --check .
	.venv/bin/ruff check .
	.venv/bin/mypy $(typed_python_files)
	$(configure) -B build-lint $(with_tests) -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON
	@echo clang-tidy; echo $(tidy_files) | \
	  xargs -n 1 -P $(JOBS) clang-tidy -p build-lint --quiet --extra-arg=-fno-caret-diagnostics
	@clang-tidy --quiet bench/lemon_flow.cpp -- -std=c++17 -w

format: venv
	@$(call install,lint)
	@clang-format -i $(cpp_files) $(hpp_files)
	.venv/bin/ruff format .

venv: .venv/installed

python: configure-tests
	cmake --build build -j $(JOBS) --target _core

wheel: venv
	.venv/bin/python scripts/build_wheel.py

deb: all
	@$(call install,deb)
	cpack --config build/CPackConfig.cmake -B build

clean:
	rm -rf build build-arm build-clang build-lint dist .venv

test-packages:
	@$(call install,build deb test)

# The part of the tests' build that needs no .venv.
tested-command: test-packages
	$(configure) -B build -DCIRCUITLP_BUILD_TESTS=ON -DCIRCUITLP_BUILD_PYTHON=OFF
	cmake --build build -j $(JOBS) --target circuitlp_app

configure-tests: test-packages venv
	$(configure) -B build $(with_tests)

.venv/installed: scripts/packages/python.txt | test-packages
	$(PYTHON) -m venv .venv
	.venv/bin/python -m pip install --quiet --disable-pip-version-check --no-compile -r $<
	echo "$(CURDIR)/build/python" > \
	  "$$(.venv/bin/python -c 'import site; print(site.getsitepackages()[0])')/circuitlp.pth"
	@touch $@

build-arm/libraries/unpacked: scripts/packages/build.txt scripts/packages/test.txt
	scripts/unpack-arm-libraries $(@D) $^
	@touch $@
