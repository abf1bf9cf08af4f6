/* The recordings of real Redis servers, in tests/recordings/. */
#pragma once

/* Calls `visit` with the path of each. Fails the test if there are none. */
void each_recording(void (*visit)(const char *path, void *user), void *user);
