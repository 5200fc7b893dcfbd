# A front for CMake. Everything is built in $(BUILD).
#
#   make              an optimised build/bin/io and io_static, with the JIT and the addons
#   make vm           the same without the addons
#   make Regex        one addon, by its name
#   make run          runs an example under --jit
#   make test         runs every test; TESTS=regex picks some, SKIP=regex leaves some out
#   make testvm       leaves out the tests of the addons and of installing
#   make test-ubsan   runs the tests of the language and the C API under UBSan
#   make test-gc      runs the Io programs among them with a collection after almost every allocation
#   make differential compares the tiers on random programs; PROGRAMS=5000 of them, from SEED=1
#   make fuzz         fuzzes each parser for ten minutes; FUZZ=json picks some, FUZZ_SECONDS=60 shortens
#   make bench        prints the tables of docs/performance.md; PARTS=... picks some
#   make peers        installs the other runtimes that `make bench` compares with
#   make doc          writes the reference manual to build/doc
#   make install      copies the build into PREFIX, by default /usr/local
#   make linkInstall  the same with links, which follow each later build
#   make package      makes a .deb in build/
#   make aptget       installs the Debian packages that building needs
#   make lint         checks the format and runs clang-tidy
#   make format       formats the C and C++ sources
#   make clean        removes the build
#
# `run`, `fuzz`, `lint`, `format` and the tests first install the Debian packages that they lack. The
# others do so only if they cannot build without.

BUILD ?= build
JOBS ?= $(shell nproc)
CMAKE_FLAGS ?=
TESTS ?= .
SKIP ?=
PREFIX ?= /usr/local
FUZZ ?= $(patsubst tests/fuzz/%_fuzzer.cpp,%,$(wildcard tests/fuzz/*_fuzzer.cpp))
FUZZ_SECONDS ?= 600
PROGRAMS ?= 5000
SEED ?= 1

addons := $(shell sed -n 's/^io_add_addon.\([A-Za-z0-9]*\).*/\1/p' /dev/null $(wildcard runtime/addons/*/CMakeLists.txt))

install_packages = tools/scripts/install-packages.sh tools/scripts/packages.txt
configure = cmake -S . -B $(BUILD) -G Ninja --log-level=WARNING $(CMAKE_FLAGS)
compile = cmake --build $(BUILD) --parallel $(JOBS) --target
run_tests = ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure --no-tests=error -R '$(TESTS)'

.PHONY: all vm $(addons) run test testvm bench peers doc install linkInstall package aptget lint format clean
.PHONY: test-ubsan test-gc differential fuzz configure packages lint-packages
.NOTPARALLEL:

all: configure
	$(compile) all

vm: configure
	$(compile) io io_static

$(addons): configure
	$(compile) $@

run: packages all
	$(BUILD)/bin/io --jit examples/vector_benchmark.io

test: packages configure
	$(compile) all test_programs
	$(run_tests) $(if $(SKIP),-E '$(SKIP)')

testvm:
	$(MAKE) test SKIP='(^|/)(addons|network|xml|install)/|shipped_addons'

# This build's frames are larger and hold stale pointers, which the tests that it leaves out notice.
test-ubsan:
	$(MAKE) test BUILD=$(BUILD)/ubsan CMAKE_FLAGS=-DIO_SANITIZE=undefined \
	  SKIP='deep_recursion|system/(collector|weak_link_in_method)' \
	  TESTS='^(tree|interp|jit|quick)/(io|conformance|robustness)/|^(unit|api|fuzz|differential)/'

test-gc:
	IO_GC_STRESS=1 $(MAKE) test SKIP=deep_recursion TESTS='^(tree|interp|jit|quick)/(io|conformance)/'

differential: packages configure
	$(compile) all io-differential
	$(BUILD)/bin/io-differential --seed $(SEED) --count $(PROGRAMS) --shrink-first 1 $(BUILD)/bin/io

fuzz: packages
	@tools/scripts/install-packages.sh tools/scripts/fuzz-packages.txt
	cmake -S . -B $(BUILD)/fuzz -G Ninja --log-level=WARNING -DIO_SANITIZE=fuzzer \
	  -DCMAKE_C_COMPILER=clang-19 -DCMAKE_CXX_COMPILER=clang++-19
	cmake --build $(BUILD)/fuzz --parallel $(JOBS) --target $(FUZZ:=_fuzzer)
	printf '%s\n' $(FUZZ) | xargs -n 1 -P $(JOBS) tools/scripts/fuzz.sh $(BUILD)/fuzz $(FUZZ_SECONDS)

install: all
	cmake --install $(BUILD) --prefix '$(PREFIX)'

linkInstall: all
	tools/scripts/link-install.sh $(BUILD) '$(DESTDIR)$(PREFIX)'

package: packages configure
	$(compile) package

aptget: packages

bench: all
	@BUILD='$(BUILD)' tests/benchmarks/run $(PARTS)

peers:
	@tools/scripts/install-packages.sh tools/scripts/bench-packages.txt

doc: configure
	$(compile) doc

lint: packages lint-packages configure
	tools/scripts/sources.sh | xargs clang-format-19 --dry-run --Werror
	tools/scripts/tidy.sh $(BUILD) $(JOBS)
	pyflakes3 tests/benchmarks/vector/run tests/*/*.py
	mypy --cache-dir=$(BUILD)/mypy --strict tests/benchmarks/vector/run
	mypy --cache-dir=$(BUILD)/mypy tests/*/*.py

format: lint-packages
	tools/scripts/sources.sh | xargs clang-format-19 -i

clean:
	rm -rf $(BUILD)

# A failed attempt leaves its wrong guesses in the cache.
configure:
	@$(configure) || { $(install_packages) && $(configure) --fresh; }

packages:
	@$(install_packages)

lint-packages:
	@tools/scripts/install-packages.sh tools/scripts/lint-packages.txt
