# Building and running the tests and the benchmark. A target that needs packages installs them,
# then builds in a make of its own, which sees the tools that have just arrived.
$(BUILD)/obj/tests/%.o: private ALL_CFLAGS += -Itests

$(BUILD)/test-unit: $(call objects,tests/unit tests/unit/* tests/support) $(BUILD)/internal.a
	$(call link,$(PROGRAM_LIBS) -lcriterion)

$(BUILD)/test-e2e: $(call objects,tests/e2e tests/support) $(BUILD)/internal.a
	$(call link,$(PROGRAM_LIBS) -lcriterion)

$(BUILD)/test-bits: $(call objects,tests/bits) $(LIBRARY_OBJECTS) $(BUILD)/link-settings
	$(call link,$(LIBRARY_LIBS))

$(BUILD)/bench: $(call objects,tests/bench) $(BUILD)/obj/tests/support/http.o $(BUILD)/internal.a
	$(call link,$(PROGRAM_LIBS) -lisal -ldl)

FUZZ_TARGETS := $(basename $(notdir $(wildcard tests/fuzz/*.c)))
$(FUZZ_TARGETS:%=$(BUILD)/fuzz-%): $(BUILD)/fuzz-%: $(BUILD)/obj/tests/fuzz/%.o $(BUILD)/internal.a
	$(call link,$(PROGRAM_LIBS) -fsanitize=fuzzer)

# The locales of tests/unit/field/locales.c, built here so that the system's own stay as they are.
LOCALES := $(addprefix $(BUILD)/locales/,ps_AF.UTF-8/LC_NUMERIC tr_TR.UTF-8/LC_NUMERIC)
$(BUILD)/locales/%.UTF-8/LC_NUMERIC:
	@mkdir -p $(@D)
	$(call say,LOCALE) localedef -i $* -f UTF-8 $(@D)

$(BUILD)/test-unit: | $(LOCALES)

export NOISETILE_TEST_LOCALES = $(abspath $(BUILD)/locales)
export NOISETILE_TEST_BINARY = $(abspath $(BUILD)/noisetile)
# A leak is found after its test has passed, and only an abort makes Criterion fail the run then.
export ASAN_OPTIONS ?= abort_on_error=1
export UBSAN_OPTIONS ?= print_stacktrace=1
export TSAN_OPTIONS ?= halt_on_error=1
CRITERION_FLAGS = $(if $(ONLY),--filter $(call quote,$(ONLY)))

test: ## install what is missing, build, and run the unit and end-to-end tests
	@$(SETUP) $(PROGRAM_NEEDS) test
	@$(MAKE) $(JOBS) $(BUILD)/noisetile $(BUILD)/test-unit $(BUILD)/test-e2e
	@$(MAKE) test-unit
	@$(MAKE) test-e2e

test-unit: $(BUILD)/test-unit ## the unit tests; ONLY='suite/*' picks some
	$< $(CRITERION_FLAGS)

test-e2e: $(BUILD)/test-e2e $(BUILD)/noisetile ## the tests that drive the program; takes ONLY too
	$< $(CRITERION_FLAGS)

test-address: ## both suites under AddressSanitizer and UBSan
	@$(MAKE) SANITIZE=address BUILD=$(BUILD)/address test

test-thread: ## both suites under ThreadSanitizer
	@$(MAKE) SANITIZE=thread BUILD=$(BUILD)/thread test

test-clang: ## build the program, the tests and the benchmark with clang
	@$(SETUP) $(PROGRAM_NEEDS) test bench clang
	@$(MAKE) $(JOBS) CC=clang BUILD=$(BUILD)/clang all \
		$(addprefix $(BUILD)/clang/,test-unit test-e2e bench)

# The newest compiler and libraries. A binary meets whichever libmicrohttpd is installed, as all have
# one soname, so each build's HTTP is also tried on the other's.
NEWEST = $(abspath $(BUILD))/newest/prefix
HTTP_SUITES = --filter '@(protocol|syntax)/*'

test-newest: ## both suites with the newest gcc and libraries of conda-forge; needs micromamba
	@$(SETUP) $(PROGRAM_NEEDS) test
	scripts/newest.sh $(NEWEST)
	@$(MAKE) test BUILD=$(BUILD)/newest CC=$(NEWEST)/cc
	@$(MAKE) $(JOBS) $(BUILD)/noisetile $(BUILD)/test-e2e
	LD_PRELOAD=$(NEWEST)/lib/libmicrohttpd.so $(BUILD)/test-e2e $(HTTP_SUITES)
	LD_PRELOAD=$$($(CC) -print-file-name=libmicrohttpd.so) \
		NOISETILE_TEST_BINARY=$(BUILD)/newest/noisetile $(BUILD)/test-e2e $(HTTP_SUITES)

# The same-bits matrix. Each build checks the pinned hashes on every instruction set that it can run.
ARM64_ROOT = $(abspath $(BUILD))/arm64-cjson
ARM64_LIBS = $(ARM64_ROOT)/usr/lib/aarch64-linux-gnu

$(BUILD)/arm64-cjson/unpacked:
	scripts/arm64-cjson.sh $(@D) && touch $@

bits: $(BUILD)/test-bits
	$(RUNNER) $<

BITS_arm64 = BUILD=$(BUILD)/arm64 CC=aarch64-linux-gnu-gcc CFLAGS=-O3 \
	CPPFLAGS='-isystem $(ARM64_ROOT)/usr/include' LDFLAGS=-L$(ARM64_LIBS) \
	RUNNER='qemu-aarch64 -L /usr/aarch64-linux-gnu -E LD_LIBRARY_PATH=$(ARM64_LIBS)'
BITS_gcc-O0 = BUILD=$(BUILD)/gcc-O0 CC=gcc CFLAGS=-O0
BITS_clang-O0 = BUILD=$(BUILD)/clang-O0 CC=clang CFLAGS=-O0
BITS_clang = BUILD=$(BUILD)/clang CC=clang

bits/%: FORCE
	@$(MAKE) bits $(BITS_$*)

test-bits: ## the pinned hashes under gcc and clang, at -O0 and -O3, and on aarch64
	@$(SETUP) build clang arm64
	@$(MAKE) $(BUILD)/arm64-cjson/unpacked
	@$(MAKE) $(JOBS) $(addprefix bits/,arm64 gcc-O0 clang-O0 clang) bits

FUZZ_SECONDS ?= 8

test-fuzz: ## run each libFuzzer target for FUZZ_SECONDS; ONLY=name picks one
	@$(SETUP) build clang
	@$(MAKE) $(JOBS) CC=clang SANITIZE=fuzz VIEWER=0 BUILD=$(BUILD)/fuzz \
		$(addprefix fuzz/,$(or $(ONLY),$(FUZZ_TARGETS)))

# NAME.seeds/ and NAME.dict, if they exist, start a target off. What it finds stays under BUILD.
fuzz/%: $(BUILD)/fuzz-% FORCE
	@mkdir -p $(BUILD)/corpus/$*
	@$< -max_total_time=$(FUZZ_SECONDS) -timeout=30 -artifact_prefix=$(BUILD)/$*- \
		$(addprefix -dict=,$(wildcard tests/fuzz/$*.dict)) $(BUILD)/corpus/$* \
		$(wildcard tests/fuzz/$*.seeds) 2>$(BUILD)/$*.log || { tail -n 80 $(BUILD)/$*.log; exit 1; }
	@echo "fuzz $*: $$(tail -n 1 $(BUILD)/$*.log)"

test-install: ## make install, the package, and a build from a fresh clone
	@$(SETUP) $(PROGRAM_NEEDS) test deb install
	@$(MAKE) $(JOBS) all deb
	+tests/install/run.sh $(DEB)

test-clients: ## other people's programs read our tiles, documents and archives
	@$(SETUP) build node clients browser
	@$(MAKE) $(JOBS) $(BUILD)/noisetile
	tests/clients/run.sh

test-docs: ## check that the generated pages of docs/ are current
	@$(SETUP) build node
	@$(MAKE) $(JOBS) $(BUILD)/noisetile
	node scripts/reference.mjs --check

test-viewer: ## the viewer in headless Chromium
	@$(SETUP) build node browser
	@$(MAKE) $(JOBS) viewer-test

build-bench:
	@$(SETUP) $(PROGRAM_NEEDS) bench
	@$(MAKE) -s $(JOBS) $(BUILD)/noisetile $(BUILD)/bench >&2

bench: build-bench ## the benchmark; PEERS=folder adds FastNoise2 and fpnge, ONLY=regex picks rows
	@PEERS=$(call quote,$(PEERS)) $(BUILD)/bench $(call quote,$(ONLY))
	@$(MAKE) bench-wasm

.PHONY: test test-unit test-e2e test-address test-thread test-clang test-newest bits test-bits \
	test-fuzz test-install test-clients test-docs test-viewer build-bench bench
