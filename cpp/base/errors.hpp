#pragma once

#include <stdexcept>

namespace parmce {

// A failure that the user can act on. Its message is shown as it is.
struct Error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// The input is not the graph it claims to be. The message names the file, the line and the cause.
struct InputError : Error {
  using Error::Error;
};

}  // namespace parmce
