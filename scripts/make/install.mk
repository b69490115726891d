# Installing, and the Debian package.
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
UNITDIR ?= $(PREFIX)/lib/systemd/system
SYSCONFDIR ?= $(if $(filter /usr,$(PREFIX)),/etc,$(PREFIX)/etc)

CONFIG_FILE = $(DESTDIR)$(SYSCONFDIR)/noisetile/noisetile.json
CMAKE_FOLDER = $(DESTDIR)$(LIBDIR)/cmake/noisetile
DOC_FOLDER = $(DESTDIR)$(DATADIR)/doc/noisetile

# $(call install_filled,TEMPLATE,FILE) installs a template with its @NAME@s filled in.
install_filled = install -D -m 644 $(1) "$(2)" && sed -i \
	$(foreach name,VERSION MAJOR LIBRARY_LIBS PREFIX BINDIR LIBDIR INCLUDEDIR DATADIR SYSCONFDIR,\
	-e 's|@$(name)@|$($(name))|g') "$(2)"

# Only root, installing into the running system, can and should refresh the loader's cache.
refresh_loader = @if [ -z "$(DESTDIR)" ] && [ "$$(id -u)" = 0 ]; then \
	PATH="$$PATH:/sbin" ldconfig || true; fi

$(BUILD)/write-manual: $(BUILD)/obj/scripts/install/manual.o $(BUILD)/internal.a
	$(call link,$(PROGRAM_LIBS))

$(BUILD)/noisetile.1: scripts/install/noisetile.1.in $(BUILD)/write-manual
	$(call say,MAN) $(BUILD)/write-manual <$< >$@

# Made with the rest, so that `sudo make install` leaves nothing of root's in BUILD.
all: $(BUILD)/noisetile.1

install: all ## install under PREFIX (/usr/local), inside DESTDIR if that is given
	install -D -m 755 $(BUILD)/noisetile "$(DESTDIR)$(BINDIR)/noisetile"
	install -D -m 644 include/noisetile.h "$(DESTDIR)$(INCLUDEDIR)/noisetile.h"
	install -D -m 644 -t "$(DESTDIR)$(LIBDIR)" $(BUILD)/libnoisetile.a \
		$(BUILD)/libnoisetile.so.$(VERSION)
	ln -sf libnoisetile.so.$(VERSION) "$(DESTDIR)$(LIBDIR)/$(SONAME)"
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/libnoisetile.so"
	@$(call install_filled,scripts/install/noisetile.pc.in,$(DESTDIR)$(LIBDIR)/pkgconfig/noisetile.pc)
	@$(foreach name,noisetile-config.cmake noisetile-config-version.cmake,\
		$(call install_filled,scripts/install/$(name).in,$(CMAKE_FOLDER)/$(name)) &&) true
	@$(call install_filled,scripts/install/noisetile.service.in,$(DESTDIR)$(UNITDIR)/noisetile.service)
	@$(call install_filled,$(BUILD)/noisetile.1,$(DESTDIR)$(DATADIR)/man/man1/noisetile.1)
	install -D -m 644 -t "$(DOC_FOLDER)" README.md
	install -D -m 644 -t "$(DOC_FOLDER)/docs" docs/*.md
	install -D -m 644 -t "$(DOC_FOLDER)/docs/images" docs/images/*
	install -D -m 644 -t "$(DOC_FOLDER)/config" config/noisetile.json config/nginx.conf
	install -D -m 644 -t "$(DOC_FOLDER)/config/worlds" config/worlds/*.json
	$(if $(filter 0,$(VIEWER)),,install -m 644 $(BUILD)/viewer/licenses.txt "$(DOC_FOLDER)")
	[ -e "$(CONFIG_FILE)" ] || install -D -m 644 config/noisetile.json "$(CONFIG_FILE)"
	$(refresh_loader)

uninstall: ## remove what install put there, but keep a config file that was edited
	rm -f "$(DESTDIR)$(BINDIR)/noisetile" "$(DESTDIR)$(INCLUDEDIR)/noisetile.h" \
		$(foreach name,libnoisetile.a libnoisetile.so $(SONAME) libnoisetile.so.$(VERSION) \
		pkgconfig/noisetile.pc,"$(DESTDIR)$(LIBDIR)/$(name)") \
		"$(DESTDIR)$(UNITDIR)/noisetile.service" "$(DESTDIR)$(DATADIR)/man/man1/noisetile.1"
	@if cmp -s "$(DOC_FOLDER)/config/noisetile.json" "$(CONFIG_FILE)"; then rm "$(CONFIG_FILE)" && \
		rmdir --ignore-fail-on-non-empty "$(DESTDIR)$(SYSCONFDIR)/noisetile"; \
	elif [ -e "$(CONFIG_FILE)" ]; then echo "Keeping $(CONFIG_FILE), which was edited."; fi
	rm -rf "$(DOC_FOLDER)" "$(CMAKE_FOLDER)"
	$(refresh_loader)

DEB = $(BUILD)/noisetile_$(VERSION)_$(shell dpkg --print-architecture).deb
hardening = $(1)="$$(DEB_BUILD_MAINT_OPTIONS=hardening=+bindnow dpkg-buildflags --get $(1)) $($(1))"

# Debian's hardening makes this a build of its own.
deb: ## build a Debian package in build/
	@$(SETUP) $(PROGRAM_NEEDS) deb
	rm -rf $(BUILD)/deb
	@umask 022 && $(MAKE) -s $(JOBS) install DESTDIR="$(abspath $(BUILD))/deb/debian/noisetile" \
		PREFIX=/usr LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH) \
		UNITDIR=/lib/systemd/system BUILD=$(BUILD)/hardened WERROR=0 \
		$(call hardening,CPPFLAGS) $(call hardening,LDFLAGS)
	scripts/install/deb.sh $(BUILD)/deb $(VERSION) $(DEB)

.PHONY: install uninstall deb
