# make          build build/gfun and the Lua module build/gfun.so
# make run      install what is missing, build, and draw the first curve into out/
# make paper    the figures of Green and Nasser, into out/paper
# make test     the C and Lua tests
# make bench    the speed figures (ROWS=text picks the rows whose name holds the text)
# make tune     fits the constants of the first mesh again (SCENES=120)
# make stress   100,000 solves against independent truth (ONLY=name, SEEDS="first last", SLICE=0.1 take fewer)
# make lint     clang-format, clang-tidy, luacheck, and the compiler with -Werror
# make sanitize the tests under ASan and UBSan
# make docs     docs/reference.md and the editors' option classes, from the annotations
# make install  into PREFIX (/usr/local), under DESTDIR if set; make uninstall undoes it
# make dist     the source tarball of the last commit
# make test-install  builds, installs and runs gfun from the tarball and through luarocks
# make MPI=1    build/gfun for mpirun (MPI_PC names another library); make test-mpi tests it
# make NARROW=1 build/narrow/gfun, with double as the wide type, as on Apple silicon
# make test-narrow   the numerical tests and a slice of the stress run on that, and its values
#               against those of build/gfun (SEEDS="first last" picks the scenes)
# make test-released the specs and examples of the last release, against this build
# make fuzz     libFuzzer on the readers of files (FUZZ_FLAGS=-max_total_time=600 for longer)

# The wide type is long double, or double in the narrow build: see docs/arithmetic.md.
ARITHMETIC := $(if $(filter-out 0,$(NARROW)),narrow,wide)
FLAGS_narrow := -DGFUN_NARROW
BUILD ?= $(if $(filter narrow,$(ARITHMETIC)),build/narrow,build)
CFLAGS ?= -O2 -g
PREFIX ?= /usr/local
LUA_CMOD ?= $(PREFIX)/lib/lua/5.4
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
SUBMAKE = $(MAKE) --no-print-directory -j$(JOBS)

LUA_PC := $(shell for p in lua5.4 lua-5.4 lua54 lua; do \
            pkg-config --exists "$$p >= 5.4 $$p < 5.5" 2>/dev/null && echo $$p && break; done)
CORE_PC := lapacke openblas sleef fftw3 jansson
MPI_PC ?= ompi-c
LAUNCH := $(if $(filter-out 0,$(MPI)),mpi,alone)
HOST_PC := libedit
pkg = $(shell pkg-config $(1) $(2) 2>/dev/null)

INCLUDES := -Isrc $(patsubst -I%,-isystem %,$(call pkg,--cflags,$(LUA_PC) $(CORE_PC)))
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -Wall -Wextra -Wshadow -Wmissing-prototypes
# No result may depend on errno or on infinities in complex products, so both checks are dropped.
TUNING := -fno-math-errno \
          $(shell $(CC) -Werror -fcx-limited-range -E -xc /dev/null >/dev/null 2>&1 && echo -fcx-limited-range)
COMPILE = $(CC) $(LANGUAGE) $(FLAGS_$(ARITHMETIC)) $(TUNING) $(INCLUDES) -pthread -fPIC -fvisibility=hidden -MMD -MP \
          $(CPPFLAGS) $(CFLAGS)
CORE_LIBS := $(call pkg,--libs,$(CORE_PC)) -lm -pthread
LUA_LIBS := $(call pkg,--libs,$(LUA_PC))

# A file named *_simd.c is compiled once for each instruction set: see src/numerics/simd.h.
ifneq ($(filter x86_64%,$(shell $(CC) -dumpmachine 2>/dev/null)),)
ISA_avx2 := -mavx2 -mfma
ISA_avx512 := -mavx512f -mavx512dq -mfma
endif
ISAS := base avx2 avx512

SOURCES := $(sort $(shell find src -name '*.c'))
objects = $(patsubst %.c,$(BUILD)/%.o,$(filter-out %_simd.c,$(1))) \
          $(foreach isa,$(ISAS),$(patsubst %.c,$(BUILD)/%.$(isa).o,$(filter %_simd.c,$(1))))
CORE := $(call objects,$(filter-out src/bind/% src/host/%,$(SOURCES)))
BIND := $(call objects,$(filter src/bind/%,$(SOURCES))) $(BUILD)/modules.o
HOST := $(call objects,$(filter-out src/host/launch_%,$(filter src/host/%,$(SOURCES))))
LUA_MODULES := $(sort $(shell find lua -name '*.lua'))
C_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/c/*_test.c))
C_FILES := $(sort $(shell find src tests scripts -name '*.[ch]'))

.PHONY: all run paper test check bench stress lint lint-run format sanitize clean libraries
.PHONY: tune docs install install-module uninstall dist test-install
.PHONY: test-narrow narrow-run test-released
.PHONY: test-mpi mpi-library fuzz fuzz-run FORCE
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/gfun $(BUILD)/gfun.so

libraries:
	@pkg-config --exists $(or $(LUA_PC),lua5.4) $(CORE_PC) $(HOST_PC) || \
	  { echo "Libraries are missing: 'make run' installs them, or prints how." >&2; exit 1; }

# The hosts with and without MPI differ in one object; build/gfun is the one last asked for.
$(BUILD)/gfun: $(BUILD)/gfun-$(LAUNCH) FORCE
	@cmp -s $< $@ || { rm -f $@ && cp $< $@; }

$(BUILD)/gfun-alone $(BUILD)/gfun-mpi: $(BUILD)/gfun-%: $(BUILD)/src/host/launch_%.o $(HOST) $(BIND) $(CORE)
	@echo "  LD $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LUA_LIBS) $(call pkg,--libs,$(HOST_PC)) $(CORE_LIBS)

MPI_INCLUDES = $(patsubst -I%,-isystem %,$(call pkg,--cflags,$(MPI_PC)))
$(BUILD)/gfun-mpi: HOST_PC += $(MPI_PC)
$(BUILD)/src/host/launch_mpi.o: INCLUDES += $(MPI_INCLUDES)
$(BUILD)/src/host/launch_mpi.o: | mpi-library

mpi-library:
	@pkg-config --exists $(MPI_PC) || \
	  { echo "MPI is missing: 'sh scripts/setup.sh mpi' installs Open MPI, or prints how." >&2; exit 1; }

# Never unloaded: its cached tables, and OpenBLAS's, last as long as the process.
$(BUILD)/gfun.so: $(BIND) $(CORE)
	@echo "  LD $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-z,nodelete -o $@ $^ $(CORE_LIBS)

# Objects of the two arithmetics must not mix, so a folder that changes over is compiled afresh.
$(BUILD)/$(ARITHMETIC).stamp: $(if $(wildcard $(BUILD)/$(ARITHMETIC).stamp),,FORCE)
	@mkdir -p $(@D) && rm -f $(@D)/wide.stamp $(@D)/narrow.stamp && touch $@

$(BUILD)/%.o: %.c $(BUILD)/$(ARITHMETIC).stamp | libraries
	@mkdir -p $(@D)
	@echo "  CC $<"
	@$(COMPILE) -c -o $@ $<

define simd_rule
$(BUILD)/%.$(1).o: %.c $(BUILD)/$(ARITHMETIC).stamp | libraries
	@mkdir -p $$(@D)
	@echo "  CC $$< ($(1))"
	@$$(COMPILE) -O3 -ffp-contract=fast $(ISA_$(1)) -DSIMD_ISA=$(1) -c -o $$@ $$<
endef
$(foreach isa,$(ISAS),$(eval $(call simd_rule,$(isa))))

$(BUILD)/modules.c: scripts/embed.sh $(LUA_MODULES)
	@mkdir -p $(@D)
	@sh $^ > $@

$(BUILD)/modules.o: $(BUILD)/modules.c | libraries
	@$(COMPILE) -c -o $@ $<

$(BUILD)/core.a: $(CORE)
	@rm -f $@ && $(AR) qcs $@ $^

$(BUILD)/tests/c/%: $(BUILD)/tests/c/%.o $(BUILD)/core.a
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(call pkg,--libs,cmocka) $(CORE_LIBS)

# This test stands in for malloc, and runs the bindings too.
$(BUILD)/tests/c/starved_test: $(BUILD)/tests/c/starved_test.o $(BIND) $(CORE)
	@$(CC) $(CFLAGS) $(LDFLAGS) -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free -o $@ $^ \
	  $(call pkg,--libs,cmocka) $(LUA_LIBS) $(CORE_LIBS)

$(BUILD)/scripts/%: $(BUILD)/scripts/%.o $(BUILD)/core.a
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(CORE_LIBS)

run:
	@sh scripts/setup.sh run
	@$(SUBMAKE) all
	@mkdir -p out
	cd out && $(abspath $(BUILD))/gfun ../examples/spiral.lua

paper:
	@sh scripts/setup.sh run
	@$(SUBMAKE) all
	@mkdir -p out/paper
	@set -e; cd out/paper; for example in ../../examples/paper/*.lua; do \
	  echo "== $${example#../../}"; $(abspath $(BUILD))/gfun $$example; done

test:
	@sh scripts/setup.sh run test
	@$(SUBMAKE) check

check: export GFUN = $(abspath $(BUILD))/gfun
check: all $(C_TESTS)
	@set -e; for t in $(C_TESTS); do $$t; done
	$(BUILD)/gfun tests/run.lua $(SPECS)

bench:
	@sh scripts/setup.sh run
	@$(SUBMAKE) all $(patsubst %.c,$(BUILD)/%,$(wildcard scripts/bench/*.c))
	@$(BUILD)/gfun scripts/bench.lua $(BUILD) "$(ROWS)"

# The narrow build is held to a share of converged solves that leaves it a little more room.
STRESS = $(BUILD)/gfun scripts/stress.lua $(if $(filter narrow,$(ARITHMETIC)),--converged 0.98)

stress:
	@sh scripts/setup.sh run
	@$(SUBMAKE) all
	@$(STRESS) $(if $(SLICE),--slice $(SLICE)) $(STRESS_FLAGS) $(ONLY) $(SEEDS)

tune:
	@sh scripts/setup.sh run
	@$(SUBMAKE) $(BUILD)/scripts/tune/tune
	@$(BUILD)/scripts/tune/tune $(SCENES) 2> $(BUILD)/tune.log

$(BUILD)/scripts/tune/tune: $(BUILD)/scripts/tune/tune.o $(BIND) $(CORE)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LUA_LIBS) $(CORE_LIBS)

lint:
	@sh scripts/setup.sh run test lint mpi
	@$(SUBMAKE) lint-run

# A make of its own, so that it finds the headers that the set-up has just installed.
lint-run:
	@clang-format --dry-run -Werror $(C_FILES)
	luacheck --quiet .
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/strict CFLAGS="-O1 -Werror" all $(BUILD)/strict/gfun-mpi
	@printf '%s\n' $(filter %.c,$(C_FILES)) | \
	  xargs -P $(JOBS) -I{} clang-tidy --quiet {} -- $(LANGUAGE) $(INCLUDES) $(MPI_INCLUDES) -DSIMD_ISA=base

format:
	clang-format -i $(C_FILES)

sanitize:
	@sh scripts/setup.sh run test
	@$(SUBMAKE) BUILD=$(BUILD)/sanitize check \
	  CFLAGS="-O1 -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"

docs: $(BUILD)/gfun
	$(BUILD)/gfun scripts/reference.lua

# The Lua sources are built in; the copy under share/gfun is for editors.
install: all install-module
	install -d "$(DESTDIR)$(PREFIX)/bin" "$(DESTDIR)$(PREFIX)/share/man/man1"
	install -m 755 $(BUILD)/gfun "$(DESTDIR)$(PREFIX)/bin"
	install -m 644 docs/gfun.1 "$(DESTDIR)$(PREFIX)/share/man/man1"
	@for file in $(wildcard *.md) LICENSE $$(find docs examples lua -type f ! -name gfun.1); do \
	  to="$(DESTDIR)$(PREFIX)/share/gfun/$$(dirname $$file)"; \
	  install -d "$$to" && install -m 644 $$file "$$to" || exit; done

install-module: $(BUILD)/gfun.so
	install -d "$(DESTDIR)$(LUA_CMOD)"
	install -m 755 $< "$(DESTDIR)$(LUA_CMOD)"

uninstall:
	rm -f "$(DESTDIR)$(PREFIX)/bin/gfun" "$(DESTDIR)$(LUA_CMOD)/gfun.so" \
	  "$(DESTDIR)$(PREFIX)/share/man/man1/gfun.1"
	rm -rf "$(DESTDIR)$(PREFIX)/share/gfun"

dist: NAME = gfun-$(shell sed -n 's/.*GFUN_VERSION "\(.*\)"/\1/p' src/base/version.h)
dist:
	git archive --prefix=$(NAME)/ -o $(NAME).tar.gz HEAD

test-install:
	@sh scripts/setup.sh run test install
	@$(SUBMAKE) all
	$(BUILD)/gfun tests/run.lua tests/install

test-released:
	@sh scripts/setup.sh run test
	@$(SUBMAKE) all
	GFUN=$(abspath $(BUILD))/gfun $(BUILD)/gfun tests/released.lua $(BUILD)/released

test-narrow:
	@sh scripts/setup.sh run test
	@$(SUBMAKE) NARROW=0 BUILD=$(BUILD) all
	@$(SUBMAKE) NARROW=1 BUILD=$(BUILD)/narrow WIDE_BUILD=$(BUILD) narrow-run

# All tests but these, of files, text and the host, which no arithmetic bears on.
PLAIN_SPECS := help host manual module plot prompt read save setup
PLAIN_C_TESTS := share starved sweep_file terminal
NUMERICAL_SPECS := $(filter-out $(PLAIN_SPECS:%=tests/lua/%_spec.lua),$(wildcard tests/lua/*_spec.lua))
NUMERICAL_C_TESTS := $(filter-out $(PLAIN_C_TESTS:%=$(BUILD)/tests/c/%_test),$(C_TESTS))

narrow-run: export GFUN = $(abspath $(BUILD))/gfun
narrow-run: SEEDS ?= 1 12
narrow-run: all $(NUMERICAL_C_TESTS)
	@set -e; for t in $(NUMERICAL_C_TESTS); do $$t; done
	$(BUILD)/gfun tests/run.lua $(or $(SPECS),$(NUMERICAL_SPECS))
	$(STRESS) $(SEEDS)
	$(STRESS) --slice $(or $(SLICE),0.01)
	$(WIDE_BUILD)/gfun scripts/compare.lua write $(SEEDS) 2> $(BUILD)/compare.log | \
	  $(BUILD)/gfun scripts/compare.lua check 2> $(BUILD)/compare.log

test-mpi:
	@sh scripts/setup.sh run test mpi
	@$(SUBMAKE) $(BUILD)/gfun-alone $(BUILD)/gfun-mpi
	GFUN=$(abspath $(BUILD))/gfun-alone GFUN_MPI=$(abspath $(BUILD))/gfun-mpi \
	  $(BUILD)/gfun-alone tests/run.lua tests/mpi

FUZZ_FLAGS ?= -seed=1 -runs=100000
fuzz:
	@sh scripts/setup.sh run fuzz
	@$(SUBMAKE) BUILD=$(BUILD)/fuzz CC=clang fuzz-run \
	  CFLAGS="-O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all"

fuzz-run: $(patsubst tests/fuzz/%.c,$(BUILD)/%.fuzzed,$(wildcard tests/fuzz/*.c))

# What a run finds goes to a fresh folder, so that a seeded run is the same each time.
$(BUILD)/%.fuzzed: $(BUILD)/tests/fuzz/%.o $(BUILD)/core.a FORCE
	@$(CC) $(CFLAGS) $(LDFLAGS) -fsanitize=fuzzer -o $(@:.fuzzed=) $(filter-out FORCE,$^) $(CORE_LIBS)
	@rm -rf $@ && mkdir $@
	$(@:.fuzzed=) -max_len=2000 -timeout=10 -artifact_prefix=$(BUILD)/ $(FUZZ_FLAGS) \
	  $@ tests/data/$* 2> $@.log || { tail -n 80 $@.log; exit 1; }
	@tail -n 1 $@.log

clean:
	rm -rf $(BUILD) out

-include $(shell find $(BUILD)/src $(BUILD)/tests $(BUILD)/scripts -name '*.d' 2>/dev/null)
