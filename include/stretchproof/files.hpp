// Writing files as the library does: whole or not at all, so an earlier file survives a full disk, an error or a kill.
// The path "-" is standard output. Every failure throws InputError.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

#include "stretchproof/limits.hpp"

namespace stretchproof {

/// A path that ends in .xz or .gz is compressed.
void write_file(const std::string& path, std::string_view bytes);
/// Writes the file, and first keeps any other text that it holds. Returns the name under which that was kept.
std::optional<std::string> write_and_keep(const std::string& path, std::string_view text);
/// Fails now if `path` could not be written later. Call it before long work; it leaves nothing behind.
void require_writable(const std::string& path);
/// From now on, the library does not write to this file, under any of its names. "-" is standard input.
void protect_input(const std::string& path);
/// The path as a sentence names it.
std::string output_name(const std::string& path);

/// While this exists, a write from its thread keeps the time limit and the cancel flag: past those, it waits at most
/// half a second for the reader of a pipe, and then throws Stopped. A write to a file is never given up.
class WriteLimits {
  public:
    explicit WriteLimits(const Limits& limits);
    ~WriteLimits();
    WriteLimits(const WriteLimits&) = delete;
    WriteLimits& operator=(const WriteLimits&) = delete;

  private:
    friend class FileOutput;
    /// Throws Stopped if the newest one of this thread is spent.
    static void check_current();

    Limits limits_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    const WriteLimits* outer_;
};

}  // namespace stretchproof
