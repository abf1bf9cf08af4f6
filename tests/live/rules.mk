build/tests/live/test_live: build/checked/tests/live/generator.o build/checked/tests/live/peer.o

# The comparison with real Redis, over a million commands. LIVE_SEED=N chooses others.
.PHONY: test-live
test-live: build/tests/live/test_live build/ziplab
	LIVE_ZIPLAB=build/ziplab LIVE_COMMANDS=1000000 build/tests/live/test_live
