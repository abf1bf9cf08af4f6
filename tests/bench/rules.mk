.PHONY: bench

# `make bench PARTS="frames record"` runs only those parts of tests/bench/bench.sh.
bench: build/ziplab build/bench-frames
	@bash tests/bench/bench.sh $(PARTS)

build/bench-frames: build/release/tests/bench/frames.o build/release/libziplab.a
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)
