#pragma once
#include <cstdio>
#include <cstdlib>
#define TUNE(name, value) \
  const float name = std::getenv(#name) ? static_cast<float>(std::atof(std::getenv(#name))) : (value)
inline const int kDebug = std::getenv("DBG") ? std::atoi(std::getenv("DBG")) : 0;
#define DBG(level, ...)                              \
  do {                                               \
    if (kDebug >= (level)) std::printf(__VA_ARGS__); \
  } while (0)
