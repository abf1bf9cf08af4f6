/* Redis's glob patterns: * ? [a-z] [^a] and \x. */
#pragma once

#include "structures/support/bytes.h"

bool glob_matches(Bytes pattern, Bytes text, bool ignore_case);
