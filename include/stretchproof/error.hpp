// What the library throws.
#pragma once

#include <stdexcept>

namespace stretchproof {

/// Bad input: a number, an option or a file. The message names the cause. The program exits with status 2.
class InputError : public std::runtime_error {
  public:
    using std::runtime_error::runtime_error;
};

/// Input that is past a stated limit, or a problem too large for memory. The message names the limit.
class TooLarge : public InputError {
  public:
    using InputError::InputError;
};

/// The time limit, the memory limit or a cancellation ended the work before it had an answer. Exit status 3.
class Stopped : public std::runtime_error {
  public:
    using std::runtime_error::runtime_error;
};

}  // namespace stretchproof
