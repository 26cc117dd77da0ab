#pragma once

#include <cstdio>
#include <cstdlib>

// A failure prints its location, which lands in the quickfix list.
#define EXPECT(condition)                                                         \
  do {                                                                            \
    if (!(condition)) {                                                           \
      std::printf("%s:%d: error: expected %s\n", __FILE__, __LINE__, #condition); \
      std::exit(EXIT_FAILURE);                                                    \
    }                                                                             \
  } while (false)
