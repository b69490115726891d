# Formatting and linting. FILES names files or folders; the default is the whole project.
FILES ?= include src tests scripts .ci
files_named = $(sort $(shell find $(wildcard $(FILES)) -name node_modules -prune -o \
	-type f -name '$(1)' -print))
C_FILES = $(call files_named,*.[ch])
SHELL_FILES = $(call files_named,*.sh) $(filter .ci/run,$(call files_named,run))

format: ## reformat the C in FILES
	clang-format -i $(C_FILES)

lint: lint-format lint-shell lint-includes lint-tidy ## run the linters of C and shell on FILES

lint-all: ## install the linters, and run those of every language on the whole project
	@$(SETUP) build node test bench lint
	@$(MAKE) $(JOBS) -k lint lint-javascript lint-bindings viewer-lint

lint-javascript: $(VIEWER_TOOLS)
	tests/viewer/node_modules/.bin/biome ci --error-on-warnings scripts tests/clients

lint-shell:
	@$(if $(strip $(SHELL_FILES)),shellcheck $(SHELL_FILES))

lint-includes: ## check which folder of src includes which
	@scripts/check-includes.sh

lint-format:
	@clang-format --dry-run -Werror $(C_FILES) </dev/null

# Each run is a target of its own, tidy/LEVEL/FILE, so that -j spreads them over the cores.
lint-tidy:
	@$(MAKE) -k -s FORCE $(addprefix tidy/portable/,$(filter %.c,$(C_FILES))) \
		$(foreach level,$(LEVELS_$(MACHINE)),\
		$(addprefix tidy/$(level)/,$(filter %.simd.c,$(C_FILES))))

define tidy_rule
tidy/$(1)/%: FORCE
	@report=$$$$(clang-tidy --quiet $$* -- $$(LANGUAGE) -Itests $$(EXACT) $$(TIDY_FLAGS) \
		$$(if $$(filter %.simd.c,$$*),$$(call level_flags,$(1))) 2>&1) || \
		{ printf '%s\n' "$$$$report"; exit 1; }
endef
$(foreach level,$(LEVELS),$(eval $(call tidy_rule,$(level))))

.PHONY: format lint lint-all lint-format lint-shell lint-includes lint-javascript lint-tidy
