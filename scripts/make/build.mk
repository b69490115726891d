# Compiling, and linking the program.
VERSION := $(shell sed -n 's/.*define NT_VERSION "\(.*\)"/\1/p' include/noisetile.h)
MAJOR := $(firstword $(subst ., ,$(VERSION)))

VIEWER ?= 1
WERROR ?= 0
SANITIZE ?=
TARGET := $(shell $(CC) -dumpmachine 2>/dev/null)
SYSTEM := $(or $(if $(findstring mingw,$(TARGET))$(findstring windows,$(TARGET)),windows),\
	$(if $(findstring darwin,$(TARGET))$(findstring macos,$(TARGET)),macos),\
	$(if $(findstring wasm,$(TARGET)),wasm),linux)
BUILD ?= build$(addprefix /,$(filter-out linux,$(SYSTEM)) $(SANITIZE))
CFLAGS ?= $(if $(SANITIZE),-O2 -g1,-O3 -g)

SANITIZE_address := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
SANITIZE_thread := -fsanitize=thread
SANITIZE_fuzz := $(SANITIZE_address) -fsanitize=fuzzer-no-link
SANITIZE_FLAGS := $(if $(SANITIZE),-DHOT_ASSERTIONS -fno-omit-frame-pointer \
	$(or $(SANITIZE_$(SANITIZE)),$(error SANITIZE must be address, thread or fuzz)))

# Sanitizers make gcc warn of faults that cannot happen, so their builds never stop for a warning.
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	$(if $(SANITIZE),,$(if $(filter 1,$(WERROR)),-Werror))
LANGUAGE := -std=c11 -D_GNU_SOURCE -Iinclude -Isrc $(if $(filter linux,$(SYSTEM)),-pthread)
# The same bits everywhere: no fused multiply-add, whatever CFLAGS says. The last two change no
# value; they let gcc vectorise square roots and clamps.
EXACT := -ffp-contract=off -fno-fast-math -fno-math-errno -fno-trapping-math
ALL_CFLAGS = $(LANGUAGE) -fPIC -fvisibility=hidden $(WARNINGS) $(SANITIZE_FLAGS) $(SYSTEM_FLAGS) \
	$(CJSON_FLAGS) $(CPPFLAGS) $(CFLAGS) $(EXACT)

MACHINE := $(patsubst arm64,aarch64,$(firstword $(subst -, ,$(TARGET))))
LEVELS_x86_64 := avx2 avx512
LEVELS_aarch64 := neon
LEVELS := portable $(LEVELS_$(MACHINE))
FLAGS_avx2 := -mavx2 -mbmi -mbmi2 -mpopcnt
FLAGS_avx512 := $(FLAGS_avx2) -mavx512f -mavx512bw -mavx512dq -mavx512vl
# Kernels hold no state, and work on planes that their callers own. ThreadSanitizer watches those
# callers; within the kernels it would make the suite many times slower.
level_flags = $(FLAGS_$(1)) -DSIMD_LEVEL=$(1) -DSIMD_IS_$(1) \
	$(if $(filter thread,$(SANITIZE)),-fno-sanitize=thread)

# Linux has cJSON as a library. For other systems, or from a folder that is named, it is compiled in.
CJSON_SOURCE ?= $(if $(filter linux,$(SYSTEM)),,$(BUILD)/cjson-source)
CJSON_FLAGS := $(if $(CJSON_SOURCE),-isystem $(BUILD)/include -DCJSON_HIDE_SYMBOLS)
CJSON_HEADER := $(if $(CJSON_SOURCE),$(BUILD)/include/cjson/cJSON.h)

LIBRARY_LIBS := $(if $(CJSON_SOURCE),,-lcjson) -lm
PROGRAM_LIBS := -lmicrohttpd -lpng -ljpeg -lwebp -ldeflate -lsqlite3 -lz $(LIBRARY_LIBS)

# The objects of the C files in some folders; a *.simd.c file gives one for each level.
sources = $(wildcard $(addsuffix /*.c,$(1)))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(filter-out %.simd.c,$(call sources,$(1)))) \
	$(foreach level,$(LEVELS),\
	$(patsubst %.simd.c,$(BUILD)/obj/%.$(level).o,$(filter %.simd.c,$(call sources,$(1)))))

include src/viewer/viewer.mk

LIBRARY_OBJECTS := $(call objects,$(addprefix src/,base noise drainage program plan recipe world field)) \
	$(BUILD)/obj/world_files.o $(if $(CJSON_SOURCE),$(BUILD)/obj/cJSON.o)
PROGRAM_OBJECTS := $(call objects,$(addprefix src/,style encode archive request describe render server cli)) \
	$(VIEWER_OBJECTS)

include scripts/make/library.mk

all: $(BUILD)/noisetile library ## build the program and the libraries (the default)

# For targets that set up before they build: what to install, and a make that uses every core.
SETUP := scripts/setup.sh
PROGRAM_NEEDS := build $(if $(filter 0,$(VIEWER)),,node)
JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

run: ## install what is missing, build, and serve; ARGS='--listen ...' passes flags
	@$(SETUP) $(PROGRAM_NEEDS)
	@$(MAKE) $(JOBS) all
	$(BUILD)/noisetile serve $(ARGS)

setup: ## install what the build needs, and do nothing else
	@$(SETUP) $(PROGRAM_NEEDS)

# A list of what is missing is clearer than the compiler's first complaint.
$(BUILD)/checked-$(VIEWER): scripts/packages.txt
	@$(SETUP) --check $(PROGRAM_NEEDS)
	@mkdir -p $(@D) && touch $@

$(BUILD)/obj/src/cli/main.o: | $(BUILD)/checked-$(VIEWER)

# $(call remember,TEXT) rewrites its target only when TEXT changes, so that what depends on the
# target is rebuilt just then.
quote = '$(subst ','\'',$(1))'
remember = @mkdir -p $(@D); printf '%s\n' $(call quote,$(1)) | cmp -s - $@ || \
	printf '%s\n' $(call quote,$(1)) >$@

COMPILE_SETTINGS := $(CC) $(ALL_CFLAGS) $(FLAGS_avx512) $(CJSON_SOURCE)
$(BUILD)/compile-settings: FORCE | $(CJSON_HEADER)
	$(call remember,$(COMPILE_SETTINGS))

$(BUILD)/link-settings: FORCE
	$(call remember,$(LDFLAGS) $(PROGRAM_LIBS) $(LIBRARY_OBJECTS) $(PROGRAM_OBJECTS))

# V=1 prints whole commands.
say = $(if $(filter 1,$(V)),,@echo '$(1) $@';)
inputs = $(filter %.o %.a,$^)
link = $(call say,LINK) $(CC) $(ALL_CFLAGS) $(LDFLAGS) $(inputs) $(AS_NEEDED) $(1) -o $@

$(BUILD)/obj/%.o: %.c $(BUILD)/compile-settings
	@mkdir -p $(@D)
	$(call say,CC) $(CC) $(ALL_CFLAGS) -MMD -MP -c $< -o $@

define level_rule
$$(BUILD)/obj/%.$(1).o: %.simd.c $$(BUILD)/compile-settings
	@mkdir -p $$(@D)
	$$(call say,CC) $$(CC) $$(ALL_CFLAGS) $$(call level_flags,$(1)) -MMD -MP -c $$< -o $$@
endef
$(foreach level,$(LEVELS),$(eval $(call level_rule,$(level))))

$(BUILD)/obj/world_files.o: scripts/embed-worlds.sh $(wildcard config/worlds/*.json) \
		$(BUILD)/compile-settings
	@mkdir -p $(@D) && $< $(filter %.json,$^) >$(@:.o=.c)
	$(call say,CC) $(CC) $(ALL_CFLAGS) -c $(@:.o=.c) -o $@

# Everything but main, for the program, the tests and the benchmark to link.
$(BUILD)/internal.a: $(LIBRARY_OBJECTS) $(filter-out %/main.o,$(PROGRAM_OBJECTS)) \
		$(BUILD)/link-settings
	$(call say,AR) rm -f $@ && $(AR) qcs $@ $(inputs)

$(BUILD)/noisetile: $(BUILD)/obj/src/cli/main.o $(BUILD)/internal.a
	$(call link,$(PROGRAM_LIBS))

.PHONY: all run setup FORCE
