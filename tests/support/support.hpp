// What the tests share.
#pragma once

#include <doctest/doctest.h>

#include <string>
#include <string_view>

#include "stretchproof/error.hpp"
#include "stretchproof/json.hpp"
#include "stretchproof/number.hpp"

namespace stretchproof {

doctest::String toString(const Rational& value);
doctest::String toString(const Number& value);

namespace test {

/// Sanitizers slow the program tenfold, so their builds may leave repetitions to the plain one.
#ifdef STRETCHPROOF_SANITIZED
inline constexpr bool sanitized = true;
#else
inline constexpr bool sanitized = false;
#endif

inline Number num(std::string_view text) { return Number::parse(text); }
inline bool contains(std::string_view text, std::string_view part) { return text.find(part) != text.npos; }

/// The message of the `Error` that `action` throws, or "nothing was thrown".
template <class Error = InputError, class Action>
std::string error_of(const Action& action) {
    try {
        action();
    } catch (const Error& error) {
        return error.what();
    }
    return "nothing was thrown";
}

/// A path in the source tree, such as "examples/safe-set.rules".
std::string source_path(std::string_view relative);
std::string program_path();
/// The start of a command line that runs the program on MPI ranks. Empty if it was built without MPI.
std::string on_ranks(int count);

struct Outcome {
    int status = 0;
    std::string out, err;
    Json json() const { return Json::parse(out); }
};

/// A scratch folder that is removed with the object.
class Folder {
  public:
    Folder();
    ~Folder();
    Folder(const Folder&) = delete;
    Folder& operator=(const Folder&) = delete;

    std::string path(std::string_view name) const { return path_ + "/" + std::string(name); }
    /// Writes a file and returns its path.
    std::string write(std::string_view name, std::string_view bytes) const;
    /// Runs a shell command in this folder, with the built `stretchproof` first on the PATH.
    Outcome shell(const std::string& command) const;
    Outcome run(const std::string& arguments) const { return shell("stretchproof " + arguments); }

  private:
    std::string path_;
};

}  // namespace test
}  // namespace stretchproof
