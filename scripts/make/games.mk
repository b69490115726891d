# The examples for game engines in docs/examples. The C# one is checked by mcs's warnings.
test-games: ## lint the examples for games, and run them in Godot, Luanti and Mono
	@$(SETUP) build node csharp games
	@$(MAKE) $(JOBS) $(BUILD)/noisetile lint-games
	node --test tests/games/*.test.js

lint-games: $(VIEWER_TOOLS)
	luacheck --quiet --std luajit --read-globals minetest VoxelArea -- docs/examples tests/games
	tests/viewer/node_modules/.bin/biome ci --error-on-warnings docs/examples tests/games
	tests/viewer/node_modules/.bin/tsc --noEmit --strict --allowJs --checkJs --skipLibCheck \
		--module nodenext --typeRoots tests/viewer/node_modules/@types --types node \
		docs/examples/heightmap.mjs

walk-screenshot: $(VIEWER_BUILD)/walk_screenshot.cjs $(BUILD)/noisetile ## renew the picture of Walk
	$(VIEWER_RUN) $< docs/images/walk.jpg '#/walk/realm/2?origin=valley'

.PHONY: test-games lint-games walk-screenshot
