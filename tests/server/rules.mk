build/tests/server/test_serve: build/checked/tests/live/peer.o
