# make            build build/bin/circuitlp
# make run        solve an example
# make test       run the unit tests and the end-to-end tests
# make sanitize   run the unit tests under AddressSanitizer and UBSan
# make lint       check formatting, and run clang-tidy, ruff and mypy
# make format     format the C++ and the Python
# make venv       make .venv, with the Python packages of the tests and benchmarks
# make clean      remove all that the above made
#
# Each target first installs what it needs, from the lists in scripts/packages.

JOBS ?= $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
PYTHON ?= python3

install = scripts/install-packages $(patsubst %,scripts/packages/%.txt,$(1))
configure = cmake -S . -G Ninja --log-level=WARNING \
            -DCMAKE_CXX_COMPILER_LAUNCHER=$(shell command -v ccache)
unit_tests = ctest --output-on-failure --no-tests=error -j $(JOBS) --test-dir
sources = $(sort $(shell find $(wildcard $(2)) -name '$(1)'))
cpp_folders = include src app tests bench python examples
cpp_files = $(call sources,*.cpp,$(cpp_folders))
hpp_files = $(call sources,*.hpp,$(cpp_folders))
typed_python_files = $(call sources,*.py,bench python scripts)

.PHONY: all run test sanitize lint format venv clean test-packages configure-tests
.NOTPARALLEL:

all:
	@$(call install,build)
	@test -f build/build.ninja || $(configure) -B build
	cmake --build build -j $(JOBS) --target circuitlp_app

run: all
	build/bin/circuitlp solve examples/bakery.mps

test: all configure-tests venv
	cmake --build build -j $(JOBS)
	$(unit_tests) build
	.venv/bin/python -m pytest

sanitize: test-packages
	$(configure) -B build-sanitize -DCIRCUITLP_SANITIZE=ON -DCIRCUITLP_BUILD_TESTS=ON \
	  -DCIRCUITLP_BUILD_APP=OFF
	cmake --build build-sanitize -j $(JOBS)
	$(unit_tests) build-sanitize

lint: configure-tests venv
	@$(call install,lint)
	@echo clang-format; clang-format --dry-run --Werror $(cpp_files) $(hpp_files)
	.venv/bin/ruff format --check .
	.venv/bin/ruff check .
	.venv/bin/mypy $(typed_python_files)
	@echo clang-tidy; echo $(cpp_files) | \
	  xargs -n 1 -P $(JOBS) clang-tidy -p build --quiet --extra-arg=-fno-caret-diagnostics

format: venv
	@$(call install,lint)
	@clang-format -i $(cpp_files) $(hpp_files)
	.venv/bin/ruff format .

venv: .venv/installed

clean:
	rm -rf build build-sanitize .venv

test-packages:
	@$(call install,build test)

configure-tests: test-packages
	$(configure) -B build -DCIRCUITLP_BUILD_TESTS=ON

.venv/installed: scripts/packages/python.txt | test-packages
	$(PYTHON) -m venv .venv
	.venv/bin/python -m pip install --quiet --disable-pip-version-check -r $<
	@touch $@
