# The libraries, for the system that CC builds for.
LIBRARY_INPUTS := $(LIBRARY_OBJECTS) $(BUILD)/link-settings
# $(call if_accepted,FLAG) is FLAG if the compiler and its assembler take it.
if_accepted = $(shell $(CC) $(1) -c -x c /dev/null -o /dev/null >/dev/null 2>&1 && echo '$(1)')

ifeq ($(SYSTEM),linux)
SONAME := libnoisetile.so.$(MAJOR)
LIBRARIES := $(BUILD)/libnoisetile.so $(BUILD)/libnoisetile.a
AS_NEEDED := -Wl,--as-needed
SHARED_FLAGS := -shared -Wl,-soname,$(SONAME)
OBJCOPY ?= $(shell $(CC) -print-prog-name=objcopy)

$(BUILD)/libnoisetile.so.$(VERSION): $(LIBRARY_INPUTS)
	$(call link,$(SHARED_FLAGS) $(LIBRARY_LIBS))

$(BUILD)/libnoisetile.so: $(BUILD)/libnoisetile.so.$(VERSION)
	@ln -sf $(<F) $(@D)/$(SONAME) && ln -sf $(SONAME) $@

# One merged object with only nt_* left global, so that no name of ours clashes with a user's.
# objcopy cannot hide a name in the compiler's own code, so -flto has to finish its work here.
FINISH_LTO = $(if $(filter -flto%,$(CFLAGS)),\
	$(filter-out -pthread,$(ALL_CFLAGS)) $(call if_accepted,-flinker-output=nolto-rel))

$(BUILD)/libnoisetile.a: $(LIBRARY_INPUTS)
	@$(CC) $(FINISH_LTO) -r -nostdlib $(inputs) -o $(BUILD)/obj/noisetile.o
	@$(OBJCOPY) --wildcard --keep-global-symbol='nt_*' $(BUILD)/obj/noisetile.o
	$(call say,AR) rm -f $@ && $(AR) rcs $@ $(BUILD)/obj/noisetile.o
endif

ifeq ($(SYSTEM),windows)
LIBRARIES := $(BUILD)/noisetile.dll
# gcc does not align the Windows stack for AVX, yet spills to it with aligned moves. It also checks
# formats against Microsoft's printf, though MinGW's own is the one that is linked.
UNALIGNED_MOVES := -Wa,-muse-unaligned-vector-move
SYSTEM_FLAGS := -DNT_BUILDING_DLL -Wno-format $(call if_accepted,$(UNALIGNED_MOVES))
LIBRARY_LIBS += -static
SHARED_FLAGS := -shared -Wl,--out-implib,$(BUILD)/libnoisetile.dll.a \
	-Wl,--output-def,$(BUILD)/noisetile.def

$(BUILD)/noisetile.dll: $(LIBRARY_INPUTS)
	$(call link,$(SHARED_FLAGS) $(LIBRARY_LIBS))
endif

ifeq ($(SYSTEM),macos)
LIBRARIES := $(BUILD)/libnoisetile.dylib
SHARED_FLAGS := -dynamiclib -Wl,-install_name,@rpath/libnoisetile.dylib

$(BUILD)/libnoisetile.dylib: $(LIBRARY_INPUTS)
	$(call link,$(SHARED_FLAGS))
endif

ifeq ($(SYSTEM),wasm)
LIBRARIES := $(BUILD)/noisetile.wasm
SYSTEM_FLAGS := -fno-PIC -msimd128 -mbulk-memory -mnontrapping-fptoint -msign-ext
# The stack comes first, so that running out of it traps. Below 2 GB no address looks negative.
LIBRARY_LIBS += -Wl,--stack-first,-z,stack-size=1048576,--max-memory=2147483648
SHARED_FLAGS := -mexec-model=reactor -Wl,--export-dynamic,--export=malloc,--export=free,--strip-debug

$(BUILD)/noisetile.wasm: $(filter-out %/base/assert.o,$(LIBRARY_INPUTS)) \
		$(call objects,src/bindings/npm)
	$(call link,$(SHARED_FLAGS) $(LIBRARY_LIBS))
endif

library: $(LIBRARIES) ## build the libraries alone; CC=x86_64-w64-mingw32-gcc makes a Windows DLL

%/cjson-source/cJSON.h:
	scripts/cjson-source.sh $(@D)

ifneq ($(CJSON_SOURCE),)
$(CJSON_HEADER): $(CJSON_SOURCE)/cJSON.h
	@mkdir -p $(@D) && cp $< $@

$(BUILD)/obj/cJSON.o: $(CJSON_HEADER) $(wildcard $(CJSON_SOURCE)/cJSON.c) $(BUILD)/compile-settings
	@mkdir -p $(@D)
	$(call say,CC) $(CC) $(ALL_CFLAGS) -w -c $(CJSON_SOURCE)/cJSON.c -o $@
endif

.PHONY: library
