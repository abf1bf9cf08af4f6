# `make fuzz` runs each tests/fuzz/fuzz_NAME.c under libFuzzer, from tests/fuzz/seeds/NAME/, and
# `make fuzz-NAME` runs one. The parsers are built with clang and its sanitizers; the rest is linked
# as it is in the program. An input that fails is left in build/fuzz/.
FUZZ_SECONDS ?= 600
FUZZ_CC ?= clang
FUZZ_FLAGS := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZ_NAMES := $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZED := $(filter lab/input/% lab/words/% lab/condition/% lab/judge/% lab/rdb/% lab/server/% structures/format/% \
	structures/support/%,$(SOURCES))

.PHONY: fuzz fuzz-briefly
fuzz fuzz-briefly: $(FUZZ_NAMES:%=fuzz-%)
fuzz-briefly: FUZZ_SECONDS = 4

fuzz-%: build/fuzz/fuzz_%
	@mkdir -p build/fuzz/corpus/$* && echo "fuzz $* for $(FUZZ_SECONDS) s"
	@$< -max_total_time=$(FUZZ_SECONDS) -timeout=10 -max_len=4096 -artifact_prefix=build/fuzz/$*- \
		build/fuzz/corpus/$* tests/fuzz/seeds/$* > build/fuzz/$*.log 2>&1 || \
		{ tail -n 60 build/fuzz/$*.log; exit 1; }

build/fuzz/%.o: %.c
	@mkdir -p $(@D) && echo "cc $< (for fuzzing)"
	@$(FUZZ_CC) $(LANGUAGE) $(FUZZ_FLAGS) -fsanitize=fuzzer-no-link -MMD -MP -c $< -o $@

build/fuzz/fuzz_%: build/fuzz/tests/fuzz/fuzz_%.o $(FUZZED:%.c=build/fuzz/%.o) build/release/libziplab.a
	@$(FUZZ_CC) $(FUZZ_FLAGS) -fsanitize=fuzzer -o $@ $^ $(LIBRARIES)
