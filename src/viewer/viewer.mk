# Builds the viewer into VIEWER_OBJECTS, and checks it. VIEWER=0 leaves it out and needs no Node.
VIEWER_BUILD := $(BUILD)/viewer
VIEWER_PACKAGES := src/viewer/node_modules/.installed
VIEWER_TOOLS := tests/viewer/node_modules/.installed
VIEWER_SOURCES := src/viewer/bundle.mjs src/viewer/tsconfig.json \
	$(wildcard src/viewer/page/* src/viewer/page/*/*)

ifeq ($(VIEWER),0)
VIEWER_OBJECTS := $(BUILD)/obj/src/viewer/assets.o $(BUILD)/obj/src/viewer/absent.o
else
VIEWER_OBJECTS := $(BUILD)/obj/src/viewer/assets.o $(VIEWER_BUILD)/table.o
endif

# Every BUILD folder shares the packages. The lock makes builds that run at once install them once.
$(VIEWER_PACKAGES) $(VIEWER_TOOLS): %/node_modules/.installed: %/package-lock.json
	@command -v npm >/dev/null || { echo "The viewer needs Node 18 or later and npm." \
		"Install them, or leave it out with: make VIEWER=0" >&2; exit 1; }
	$(call say,NPM) flock $< sh -c '[ $@ -nt $< ] || { (cd $* && npm ci) && touch $@; }'

$(VIEWER_BUILD)/table.c: $(VIEWER_SOURCES) $(VIEWER_PACKAGES)
	$(call say,BUNDLE) node src/viewer/bundle.mjs $(@D)

$(VIEWER_BUILD)/table.o: $(VIEWER_BUILD)/table.c src/viewer/assets.h $(BUILD)/compile-settings
	$(call say,CC) $(CC) $(ALL_CFLAGS) -c $< -o $@

viewer-lint: $(VIEWER_PACKAGES) $(VIEWER_TOOLS) ## lint and type-check the viewer
	tests/viewer/node_modules/.bin/biome ci --error-on-warnings src/viewer tests/viewer
	tests/viewer/node_modules/.bin/tsc -p src/viewer
	tests/viewer/node_modules/.bin/tsc -p tests/viewer

$(VIEWER_BUILD)/%.cjs: tests/viewer/%.ts $(wildcard tests/viewer/*.ts) $(VIEWER_PACKAGES) $(VIEWER_TOOLS)
	$(call say,BUNDLE) src/viewer/node_modules/.bin/esbuild $< --bundle --platform=node \
		--packages=external --sourcemap=inline --log-level=warning --outfile=$@

VIEWER_RUN := NODE_PATH=tests/viewer/node_modules NOISETILE_TEST_BINARY=$(BUILD)/noisetile \
	node --enable-source-maps

viewer-test: $(VIEWER_BUILD)/all.cjs $(BUILD)/noisetile ## test the viewer in Chromium
	$(VIEWER_RUN) $<

viewer-screenshot: $(VIEWER_BUILD)/screenshot.cjs $(BUILD)/noisetile ## renew the viewer's picture
	PATIENCE_MS=600000 $(VIEWER_RUN) $< docs/images/viewer.jpg

pictures: viewer-screenshot ## renew that and the gallery
	NOISETILE_TEST_BINARY=$(BUILD)/noisetile scripts/gallery.sh

.PHONY: viewer-lint viewer-test viewer-screenshot pictures
