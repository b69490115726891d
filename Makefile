# Builds noisetile and its library. `make help` lists the targets; docs/development.md has more.
.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SUFFIXES:
MAKEFLAGS += --no-print-directory

include scripts/make/build.mk
include scripts/make/install.mk
include scripts/make/test.mk
include scripts/make/ports.mk
include scripts/make/games.mk
include scripts/make/lint.mk

clean: ## remove everything that was built
	rm -rf $(BUILD)

help: ## print this list
	@sed -n 's/^\([a-z0-9-]*\):.*## /\1\t/p' $(filter-out %.d,$(MAKEFILE_LIST)) | expand -t 18

.PHONY: clean help
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
