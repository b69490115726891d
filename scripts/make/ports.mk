# The library beyond Linux and C: the npm package, and the tests of Windows, macOS, WebAssembly and C#.
WASM_CC ?= clang --target=wasm32-wasi
WINDOWS_CC ?= x86_64-w64-mingw32-gcc
NPM_TOOLS := src/bindings/npm/node_modules/.installed
NPM_PEERS := tests/ports/node_modules/.installed

# $(call make_for,FOLDER,COMPILER) is a make for another system. They all share one cJSON.
PORTS_CJSON := $(or $(CJSON_SOURCE),$(BUILD)/cjson-source)
make_for = $(MAKE) $(JOBS) BUILD=$(BUILD)/$(1) CC=$(call quote,$(2)) CJSON_SOURCE=$(PORTS_CJSON)
MAKE_WASM = $(call make_for,wasm,$(WASM_CC)) CFLAGS=-O3

$(NPM_TOOLS) $(NPM_PEERS): %/node_modules/.installed: %/package-lock.json
	$(call say,NPM) (cd $* && npm ci) && touch $@

wasm: ## build the npm package into build/npm
	@$(SETUP) node wasm
	+@$(MAKE_WASM) library $(NPM_TOOLS)
	src/bindings/npm/assemble.sh $(BUILD)/npm $(VERSION) $(BUILD)/wasm/noisetile.wasm \
		$(PORTS_CJSON)/cJSON.h

ifeq ($(SYSTEM),wasm)
$(BUILD)/test-bits: $(BUILD)/obj/src/bindings/npm/stack_guard.o
endif

$(BUILD)/ports/browser.cjs: tests/ports/browser.ts tests/viewer/harness.ts $(VIEWER_PACKAGES) \
		$(VIEWER_TOOLS)
	$(call say,BUNDLE) src/viewer/node_modules/.bin/esbuild $< --bundle --platform=node \
		--packages=external --log-level=warning --outfile=$@

test-wasm: wasm ## the pinned hashes in Node, and the packed npm package in Node and Chromium
	@$(SETUP) build browser
	+@$(MAKE_WASM) bits RUNNER='node --no-warnings tests/ports/wasi.mjs'
	@$(MAKE) $(JOBS) $(BUILD)/noisetile $(BUILD)/ports/browser.cjs
	tests/ports/npm.sh $(BUILD)

test-windows: ## the pinned hashes under wine, and a program that uses the DLL
	@$(SETUP) $(PROGRAM_NEEDS) windows
	@$(MAKE) $(JOBS) $(BUILD)/noisetile
	+@$(call make_for,windows,$(WINDOWS_CC)) CFLAGS=-O3 library $(BUILD)/windows/test-bits
	WINDOWS_CC=$(call quote,$(WINDOWS_CC)) tests/ports/windows.sh $(BUILD)/windows

# Debian has no headers of Apple's. musl's stand in for them.
MACOS_STAND_INS = -nostdlibinc -isystem $(firstword $(wildcard /usr/include/*-linux-musl))
MACOS_LINKER := -Qunused-arguments -fuse-ld=lld -nostdlib -Wl,-undefined,dynamic_lookup

test-macos/%: FORCE
	+@$(call make_for,macos-$*,clang --target=$*-apple-macos11) CFLAGS=-O0 \
		CPPFLAGS='$(MACOS_STAND_INS)' LDFLAGS='$(MACOS_LINKER)' library
	tests/ports/exports.sh $(BUILD)/macos-$*/libnoisetile.dylib

test-macos: ## compile and link the library for both of macOS's CPUs; nothing is run
	@$(SETUP) macos
	@$(MAKE) test-macos/arm64
	@$(MAKE) test-macos/x86_64

$(BUILD)/ports/Noisetile.dll: src/bindings/csharp/Noisetile.cs
	@mkdir -p $(@D)
	$(call say,MCS) mcs -langversion:6 -warn:4 -warnaserror -target:library -out:$@ $<

$(BUILD)/ports/csharp.exe: tests/ports/Tests.cs $(BUILD)/ports/Noisetile.dll
	$(call say,MCS) mcs -warn:4 -warnaserror -r:$(@D)/Noisetile.dll -out:$@ $<

test-csharp: ## the C# binding under Mono
	@$(SETUP) $(PROGRAM_NEEDS) csharp
	@$(MAKE) $(JOBS) $(BUILD)/noisetile library $(BUILD)/ports/csharp.exe
	LD_LIBRARY_PATH=$(BUILD) mono $(BUILD)/ports/csharp.exe

lint-bindings: $(NPM_TOOLS) $(VIEWER_TOOLS)
	tests/viewer/node_modules/.bin/biome ci --error-on-warnings src/bindings tests/ports
	src/bindings/npm/node_modules/.bin/tsc -p src/bindings/npm --noEmit

$(BUILD)/ports/native-tile: $(BUILD)/obj/tests/ports/native_tile.o $(BUILD)/libnoisetile.a
	@mkdir -p $(@D)
	$(call link,$(LIBRARY_LIBS))

bench-wasm: ## the benchmark's rows for Node alone; takes ONLY
	@$(MAKE) -s $(JOBS) wasm $(NPM_PEERS) $(BUILD)/ports/native-tile >&2
	@taskset -c "$$(taskset -cp $$$$ | sed 's/.*[ ,-]//')" \
		node tests/ports/bench.mjs $(BUILD) $(call quote,$(ONLY))

.PHONY: wasm test-wasm test-windows test-macos test-csharp lint-bindings bench-wasm
