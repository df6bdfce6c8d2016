// What the library throws.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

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

/// Calls `work`, and puts `place()` (a file, a line, an option) before the message of an InputError from it.
template <class Place, class Work>
auto with_lazy_context(const Place& place, const Work& work) {
    try {
        return work();
    } catch (const TooLarge& error) {
        throw TooLarge(place() + ": " + error.what());
    } catch (const InputError& error) {
        throw InputError(place() + ": " + error.what());
    }
}

template <class Work>
auto with_context(std::string_view place, const Work& work) {
    return with_lazy_context([&] { return std::string(place); }, work);
}

/// GMP cannot report that it got no memory: it aborts. This makes it call `give_up` instead, which must end the
/// process. It holds for every user of GMP in the process, so only a program should call it, and before it starts
/// threads.
void when_numbers_lack_memory(void (*give_up)());

}  // namespace stretchproof
