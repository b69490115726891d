# Builds noisetile and its library, and runs the tests.
BUILD ?= build
CFLAGS ?= -O3 -g

WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Werror
# The same bits everywhere: no fused multiply-add, whatever CFLAGS says.
EXACT := -ffp-contract=off -fno-fast-math -fno-math-errno
ALL_CFLAGS = -std=c11 -D_GNU_SOURCE -Iinclude -Isrc -pthread -fPIC -fvisibility=hidden \
	$(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(EXACT)

MACHINE := $(firstword $(subst -, ,$(shell $(CC) -dumpmachine)))
LEVELS_x86_64 := avx2 avx512
LEVELS_aarch64 := neon
LEVELS := portable $(LEVELS_$(MACHINE))
FLAGS_avx2 := -mavx2 -mbmi -mbmi2 -mpopcnt
FLAGS_avx512 := $(FLAGS_avx2) -mavx512f -mavx512bw -mavx512dq -mavx512vl

LIBRARY_LIBS := -lcjson -lm
PROGRAM_LIBS := -lmicrohttpd -lpng -ldeflate -lisal -lsqlite3 -lz $(LIBRARY_LIBS)

# The objects of the C files in some folders; a *.simd.c file gives one for each level.
sources = $(wildcard $(addsuffix /*.c,$(1)))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(filter-out %.simd.c,$(call sources,$(1)))) \
	$(foreach level,$(LEVELS),\
	$(patsubst %.simd.c,$(BUILD)/obj/%.$(level).o,$(filter %.simd.c,$(call sources,$(1)))))

LIBRARY_OBJECTS := $(call objects,src/base src/noise src/field)
PROGRAM_OBJECTS := $(call objects,src/style src/encode src/render src/server src/cli)

all: $(BUILD)/noisetile

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) -MMD -MP -c $< -o $@

define level_rule
$$(BUILD)/obj/%.$(1).o: %.simd.c
	@mkdir -p $$(@D)
	$$(CC) $$(ALL_CFLAGS) $$(FLAGS_$(1)) -DSIMD_LEVEL=$(1) -DSIMD_IS_$(1) -MMD -MP -c $$< -o $$@
endef
$(foreach level,$(LEVELS),$(eval $(call level_rule,$(level))))

# The assembler includes these files, which the compiler's dependency lists do not show.
$(BUILD)/obj/src/field/built_in.o: $(wildcard config/worlds/*.json)

$(BUILD)/internal.a: $(LIBRARY_OBJECTS) $(filter-out %/main.o,$(PROGRAM_OBJECTS))
	rm -f $@ && $(AR) qcs $@ $^

$(BUILD)/noisetile: $(BUILD)/obj/src/cli/main.o $(BUILD)/internal.a
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) $^ $(PROGRAM_LIBS) -o $@

$(BUILD)/obj/tests/%.o: ALL_CFLAGS += -Itests

$(BUILD)/test-unit: $(call objects,tests/unit tests/unit/* tests/support) $(BUILD)/internal.a
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) $^ $(PROGRAM_LIBS) -lcriterion -o $@

$(BUILD)/test-e2e: $(call objects,tests/e2e tests/support) $(BUILD)/internal.a
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) $^ $(PROGRAM_LIBS) -lcriterion -o $@

test: $(BUILD)/test-unit $(BUILD)/test-e2e $(BUILD)/noisetile
	$(BUILD)/test-unit
	NOISETILE_TEST_BINARY=$(BUILD)/noisetile $(BUILD)/test-e2e

clean:
	rm -rf $(BUILD)

.PHONY: all test clean
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
