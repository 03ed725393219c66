# Tests, checks and benchmarks. README.md here describes them.

.PHONY: test test-sanitized test-packages test-readers test-awks test-arm test-slurm test-lammps test-debian validate bench fuzz lint format

CMOCKA_CFLAGS ?= $(shell pkg-config --cflags cmocka 2>/dev/null)
CMOCKA_LIBS ?= $(shell pkg-config --libs cmocka 2>/dev/null || echo -lcmocka)
UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/unit/%,$(wildcard tests/unit/*.c))
FUZZERS := $(basename $(notdir $(wildcard tests/fuzz/*.c)))
FUZZ_SECONDS ?= 600
SANITIZE := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -DPLAIN_KERNELS
BATS ?= $(filter-out tests/system/%,$(wildcard tests/*/*.bats))
with_tools = PATH="$$PWD/$(BUILD)/bin:$$PATH" BUILD=$(BUILD)

$(UNIT_TESTS): $(BUILD)/unit/%: tests/unit/%.c tests/unit/check.h $(LIBRARY)
	@mkdir -p $(@D)
	$(call say,CC)$(compile) $(CMOCKA_CFLAGS) $(LDFLAGS) -o $@ $< $(LIBRARY) $(call with_run_path,$(CMOCKA_LIBS)) $(libraries)

# The programs that give independent data link with nothing of ours.
INDEPENDENT := $(BUILD)/boxsum $(BUILD)/brownian $(BUILD)/direct $(BUILD)/solvable
$(INDEPENDENT): $(BUILD)/%: tests/support/%.c $(BUILD)/flags
	$(call say,CC)$(compile) $(LDFLAGS) -o $@ $< $(libraries)

test: all $(UNIT_TESTS) $(INDEPENDENT) ## run the quick tests; LONG=yes adds the long ones
	@$(with_tools) tests/support/run $(UNIT_TESTS) $(BATS)

# The whole suite would be too slow. BATS=tests/GROUP/NAME.bats runs another part of it.
test-sanitized: ## run the short ones with clang's address and undefined-behaviour sanitizers
	@+$(MAKE) --no-print-directory $(in_parallel) BUILD=$(BUILD)/sanitized CC=clang CFLAGS='$(SANITIZE)' test \
		BATS='$(if $(filter file,$(origin BATS)),$(addprefix tests/chain/,formats.bats tables.bats tour.bats),$(BATS))'

test-packages: all ## install from a tarball, a Debian package and a git clone
	@$(with_tools) tests/support/run tests/system/packages.bats

test-readers: all ## read a table with pandas, numpy, R, Miller and datamash
	@lib/packaging/deps readers
	@$(with_tools) tests/support/run tests/system/readers.bats

test-awks: all ## run studies under mawk, gawk and original-awk, and in a locale with decimal commas
	@lib/packaging/deps awks
	@$(with_tools) tests/support/run tests/system/awks.bats

test-arm: all ## build for aarch64, and compare its tables under qemu with this machine's (on Debian)
	@lib/packaging/deps arm
	@$(with_tools) tests/support/run tests/system/arm.bats

test-slurm: all ## run a study on a private one-node Slurm (as root)
	@lib/packaging/deps slurm
	@$(with_tools) tests/support/run tests/system/slurm.bats

test-lammps: all ## run the tables of pair-table in LAMMPS
	@lib/packaging/deps lammps
	@$(with_tools) tests/support/run tests/system/lammps.bats

DEBIAN_SUITES ?= bookworm trixie
test-debian: dist ## run the README's two commands in bare chroots of Debian 12 and 13 (as root)
	@lib/packaging/deps debian
	@for suite in $(DEBIAN_SUITES); do tests/system/debian $$suite $(BUILD)/casimir-$(VERSION).tar.gz || exit; done

validate: all $(INDEPENDENT) ## check the error bars against exact and planted values, with many seeds
	@$(with_tools) tests/validate/samplers
	@$(with_tools) tests/validate/states phases
	@$(with_tools) tests/validate/planted
	@$(with_tools) tests/validate/budgets
	@$(with_tools) tests/validate/collapses
	@$(with_tools) tests/validate/potentials
	@$(with_tools) tests/validate/states random 1000

bench: all ## measure cost, speed, thread scaling and memory
	@$(with_tools) tests/bench/run

fuzz: ## fuzz the table reader, the list parser and the checkpoint loader, FUZZ_SECONDS each
	@+$(MAKE) --no-print-directory BUILD=$(BUILD)/fuzz CC=clang CFLAGS='$(SANITIZE) -fsanitize=fuzzer-no-link' \
		CPPFLAGS=-DFUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION \
		$(FUZZERS:%=fuzz-%)

fuzz-%: tests/fuzz/%.c $(LIBRARY)
	$(call say,CC)$(compile) -fsanitize=fuzzer -o $(BUILD)/$* $< $(LIBRARY) $(libraries)
	@tests/fuzz/run $(BUILD) $* $(FUZZ_SECONDS)

C_FILES = $(shell find lib tools tests -name '*.[ch]')
SCRIPTS = $(shell grep -rlE '^.!/.*(/| )(sh|bash|bats)$$' .ci lib pipelines tests examples) \
	$(shell find lib pipelines tests -name '*.bash')
TIDIED = $(addprefix tidy-,$(filter %.c,$(C_FILES)))

lint: $(TIDIED) ## check formatting, C, the order of the folders, shell scripts and man pages
	tests/support/arrows
	tests/support/names lib tools
	clang-format --dry-run --Werror $(C_FILES)
	shellcheck --shell=bash --external-sources --source-path=tests:. $(SCRIPTS)
	@! grep -nE '\| *(grep -[a-zA-Z]*q|head )' $(SCRIPTS) || { echo 'these readers leave early, which kills the writer'; false; }
	mandoc -Tlint -Wwarning tools/*.1 tools/*/*.1 lib/*.[57]

$(TIDIED): tidy-%:
	$(call say,TIDY)out=$$(clang-tidy --quiet $* -- $(OWN_FLAGS) $(CMOCKA_CFLAGS) 2>&1) || { echo "$$out"; false; }

format: ## format the C files
	clang-format -i $(C_FILES)
