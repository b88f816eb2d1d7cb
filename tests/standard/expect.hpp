#pragma once

#include <gtest/gtest.h>

#include <string>

#include "scan39/error.hpp"

/// Whether `call` throws an Error with this code whose message holds `words`.
template <typename Call>
testing::AssertionResult refuses(Call call, const std::string& words,
                                 scan39::ErrorCode code = scan39::ErrorCode::invalid_argument) {
  try {
    static_cast<void>(call());
  } catch (const scan39::Error& error) {
    if (error.code() == code && std::string(error.what()).find(words) != std::string::npos)
      return testing::AssertionSuccess();
    return testing::AssertionFailure() << "it says: " << error.what();
  }
  return testing::AssertionFailure() << "it does not throw";
}
