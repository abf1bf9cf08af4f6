# `make` builds build/ziplab and installs nothing. `make run` and `make test` first install the
# packages that are missing. See docs/development.md for the other targets.

VERSION := 1.0.0
PACKAGES := sdl2 SDL2_ttf fontconfig libpng cgif md4c liblzf libmd
LUA = $(firstword $(foreach name,lua5.1 lua-5.1 lua51,$(shell pkg-config --exists $(name) 2>/dev/null && echo $(name))))

CFLAGS ?= -O2 -g
LANGUAGE = -std=c11 -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -D_DARWIN_C_SOURCE -DZIPLAB_VERSION='"$(VERSION)"' -I. $(LIBRARY_FLAGS)
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wvla
STRICT := -Wconversion -Wmissing-prototypes -Werror
SANITIZE := -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
LIBRARY_FLAGS := $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(PACKAGES) $(LUA) 2>/dev/null))
LIBRARIES = $(shell pkg-config --libs $(PACKAGES) $(LUA)) -lm -pthread
TEST_LIBRARIES = $(shell pkg-config --libs cmocka hiredis)

SOURCES := $(sort $(shell find structures scenes lab assets -name '*.c' ! -name main.c))
ASSETS := $(sort $(shell find assets -mindepth 2 -type f ! -path 'assets/install/*'))
TEST_SUPPORT := $(wildcard tests/support/*.c)
TESTS := $(patsubst tests/%.c,build/tests/%,$(sort $(shell find tests -name 'test_*.c')))

OBJECTS := $(SOURCES:%.c=build/release/%.o) build/release/embedded.o
CHECKED := $(SOURCES:%.c=build/checked/%.o) build/checked/embedded.o

JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
C_FILES = $(sort $(shell find structures scenes lab assets tests -name '*.[ch]'))
# Starts make again once the packages are there, since it has already looked for the libraries.
AGAIN = $(MAKE) --no-print-directory -j$(JOBS)

.PHONY: all run test run-tests lint format clean
.SECONDARY:
.DELETE_ON_ERROR:

all: build/ziplab

run:
	@sh .ci/packages run
	@$(AGAIN) build/ziplab
	@if [ -n "$$DISPLAY$$WAYLAND_DISPLAY" ] || [ "$$(uname)" = Darwin ]; then build/ziplab; else \
	    echo "There is no display, so a cascade update is drawn to a file instead." && \
	    build/ziplab record docs/cascade.redis --size 1280x720 -o build/cascade.gif && \
	    echo "$(CURDIR)/build/cascade.gif"; fi

test:
	@sh .ci/packages test
	@$(AGAIN) -k run-tests

# Each test's output is printed in one piece, and none stops the others.
run-tests: $(TESTS:%=%.run)
	@echo "All $(words $(TESTS)) test programs passed."

build/tests/%.run: build/tests/% build/checked/ziplab build/ziplab
	@$< > $<.log 2>&1; status=$$?; cat $<.log; exit $$status

lint:
	@sh .ci/packages lint
	clang-format --dry-run --Werror $(C_FILES)
	@$(AGAIN) -k $(patsubst %,build/tidy/%,$(filter %.c,$(C_FILES)))

# The analyzer follows each function for fewer steps than it would, to keep CI within its time.
build/tidy/%.c: %.c .clang-tidy $(filter %.h,$(C_FILES))
	@mkdir -p $(@D) && clang-tidy --quiet $< -- $(LANGUAGE) -Xclang -analyzer-config \
	    -Xclang max-nodes=10000 > $@ 2>&1 || { cat $@; exit 1; }

format:
	clang-format -i $(C_FILES)

build/ziplab: build/release/lab/main.o build/release/libziplab.a
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

build/release/libziplab.a: $(OBJECTS)
build/checked/libziplab.a: $(CHECKED)
build/checked/libsupport.a: $(TEST_SUPPORT:%.c=build/checked/%.o)
build/%.a:
	@rm -f $@ && $(AR) rcs $@ $^

build/release/%.o: %.c
	@mkdir -p $(@D) && echo "cc $<"
	@$(CC) $(LANGUAGE) $(WARNINGS) $(STRICT) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

build/checked/%.o: %.c
	@mkdir -p $(@D) && echo "cc $< (sanitized)"
	@$(CC) $(LANGUAGE) $(WARNINGS) $(SANITIZE) -MMD -MP -c $< -o $@

build/embedded.c: assets/embed.sh $(ASSETS) $(sort $(dir $(ASSETS)))
	@mkdir -p $(@D) && sh assets/embed.sh $(ASSETS) > $@

build/%/embedded.o: build/embedded.c
	@mkdir -p $(@D) && $(CC) -std=c11 -I. -c $< -o $@

# The program under the sanitizers, which the tests run.
build/checked/ziplab: build/checked/lab/main.o build/checked/libziplab.a
	@$(CC) $(SANITIZE) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

build/tests/%: build/checked/tests/%.o build/checked/libsupport.a build/checked/libziplab.a
	@mkdir -p $(@D) && $(CC) $(SANITIZE) $(LDFLAGS) -o $@ $^ $(TEST_LIBRARIES) $(LIBRARIES)

clean:
	rm -rf build

include assets/install/rules.mk $(wildcard tests/*/rules.mk)
-include $(shell find build -type f -name '*.d' 2>/dev/null)
