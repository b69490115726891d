# Building and running the tests and the benchmark.
$(BUILD)/obj/tests/%.o: private ALL_CFLAGS += -Itests

$(BUILD)/test-unit: $(call objects,tests/unit tests/unit/* tests/support) $(BUILD)/internal.a
	$(call link,$(PROGRAM_LIBS) -lcriterion)

$(BUILD)/test-e2e: $(call objects,tests/e2e tests/support) $(BUILD)/internal.a
	$(call link,$(PROGRAM_LIBS) -lcriterion)

$(BUILD)/bench: $(filter-out $(if $(wildcard src/field/*.c),,%/noise.o),$(call objects,tests/bench)) $(BUILD)/internal.a
	$(call link,$(PROGRAM_LIBS) -ldl)

export NOISETILE_TEST_BINARY = $(abspath $(BUILD)/noisetile)
export UBSAN_OPTIONS ?= print_stacktrace=1
export TSAN_OPTIONS ?= halt_on_error=1
CRITERION_FLAGS = $(if $(ONLY),--filter $(call quote,$(ONLY)))

test-unit: $(BUILD)/test-unit ## the unit tests; ONLY='suite/*' picks some
	$< $(CRITERION_FLAGS)

test-e2e: $(BUILD)/test-e2e $(BUILD)/noisetile ## the tests that drive the program; takes ONLY too
	$< $(CRITERION_FLAGS)

test: test-unit test-e2e

bench: $(BUILD)/bench
	@PEERS=$(call quote,$(PEERS)) $< $(call quote,$(ONLY))

.PHONY: test test-unit test-e2e bench
