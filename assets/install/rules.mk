# `make install`, `make uninstall` and `make deb`. The lessons are inside the program.
PREFIX ?= /usr/local

# Each file, and after the colon its place under PREFIX.
INSTALLED := build/ziplab:bin/ziplab \
	assets/install/ziplab.1:share/man/man1/ziplab.1 \
	assets/install/ziplab.bash:share/bash-completion/completions/ziplab \
	assets/install/ziplab.zsh:share/zsh/site-functions/_ziplab \
	assets/install/ziplab.fish:share/fish/vendor_completions.d/ziplab.fish \
	assets/install/ziplab.desktop:share/applications/ziplab.desktop \
	assets/icon/ziplab.svg:share/icons/hicolor/scalable/apps/ziplab.svg \
	$(foreach file,README.md $(wildcard docs/*),$(file):share/doc/ziplab/$(file))

.PHONY: install uninstall deb

install: build/ziplab
	@umask 022 && for pair in $(INSTALLED); do \
	    target="$(DESTDIR)$(PREFIX)/$${pair#*:}"; \
	    case $$pair in *:bin/*) mode=755 ;; *) mode=644 ;; esac; \
	    mkdir -p "$${target%/*}" && install -m $$mode "$${pair%%:*}" "$$target" || exit 1; \
	done
	@echo "Installed $(DESTDIR)$(PREFIX)/bin/ziplab"

uninstall:
	@for pair in $(INSTALLED); do rm -f "$(DESTDIR)$(PREFIX)/$${pair#*:}" || exit 1; done
	@rmdir "$(DESTDIR)$(PREFIX)/share/doc/ziplab/docs" "$(DESTDIR)$(PREFIX)/share/doc/ziplab" 2>/dev/null || true
	@echo "Removed ziplab from $(DESTDIR)$(PREFIX)"

deb:
	@sh .ci/packages deb
	@rm -rf build/deb
	@$(AGAIN) install DESTDIR=build/deb/debian/ziplab PREFIX=/usr > /dev/null
	@sh assets/install/deb.sh build/deb $(VERSION)
