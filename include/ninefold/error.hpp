#pragma once

#include <stdexcept>

namespace ninefold {

/// The base of every exception that ninefold throws on purpose.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A file, model or option is wrong. The message names the place and the cause.
class InputError : public Error {
 public:
  using Error::Error;
};

/// The machine cannot do what was asked: no such back end, a full disk, a failed device call.
class EnvironmentError : public Error {
 public:
  using Error::Error;
};

}  // namespace ninefold
