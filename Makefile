# A front for CMake. Everything is built in $(BUILD).
#
#   make          an optimised build/bin/io, with its JIT module
#   make run      runs an example under --jit
#   make test     runs every test; TESTS=regex picks some
#   make doc      writes the reference manual to build/doc
#   make lint     checks the format and runs clang-tidy
#   make format   formats the C++ sources
#   make clean    removes the build
#
# `run`, `test`, `lint` and `format` first install the Debian packages that they lack. The others do
# so only if they cannot build without.

BUILD ?= build
JOBS ?= $(shell nproc)
CMAKE_FLAGS ?=
TESTS ?= .

install_packages = scripts/install-packages.sh scripts/packages.txt
configure = cmake -S . -B $(BUILD) -G Ninja --log-level=WARNING $(CMAKE_FLAGS)
compile = cmake --build $(BUILD) --parallel $(JOBS) --target

.PHONY: all run test doc lint format clean configure packages lint-packages
.NOTPARALLEL:

all: configure
	$(compile) all

run: packages all
	$(BUILD)/bin/io --jit examples/vector_benchmark.io

test: packages configure
	$(compile) all test_programs
	ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure --no-tests=error -R '$(TESTS)'

doc: configure
	$(compile) doc

lint: packages lint-packages configure
	scripts/sources.sh | xargs clang-format-19 --dry-run --Werror
	scripts/tidy.sh $(BUILD) $(JOBS)

format: lint-packages
	scripts/sources.sh | xargs clang-format-19 -i

clean:
	rm -rf $(BUILD)

# A failed attempt leaves its wrong guesses in the cache.
configure:
	@$(configure) || { $(install_packages) && $(configure) --fresh; }

packages:
	@$(install_packages)

lint-packages:
	@scripts/install-packages.sh scripts/lint-packages.txt
