// The one place that decodes users' files. Compression, encoding and line ends are told from the bytes, never from
// the file's name.
#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

#include "base/ceilings.hpp"
#include "base/unpacker.hpp"
#include "stretchproof/text.hpp"

namespace stretchproof {

/// Turns bytes into UTF-8 with "\n" line ends, piece by piece. It drops a byte-order mark and recognises UTF-16 of
/// either order, with or without the mark. Other bytes pass unchanged.
class TextDecoder {
  public:
    /// Appends the text of `bytes` to `out`.
    void feed(std::string_view bytes, std::string& out);
    /// Ends the input. Throws InputError if it stops inside a character.
    void finish(std::string& out);

  private:
    enum class Encoding { undecided, bytes, utf16_little, utf16_big };
    void detect();
    void drain(std::string& out);
    void put(char32_t code, std::string& out);

    Encoding encoding_ = Encoding::undecided;
    std::string pending_;
    bool after_return_ = false;
};

/// A file, or standard input for "-", as decoded text. A file in gzip or xz is unpacked. While it waits for a pipe or
/// unpacks, it throws Stopped once the caller's budget is spent (Budget::check_current).
class TextInput {
  public:
    /// `most_bytes` holds for the file, and again for what it unpacks to.
    explicit TextInput(const std::string& path, std::uint64_t most_bytes = ceiling::file_bytes);
    /// Appends the next piece to `out`. False at the end of the file.
    bool read(std::string& out);
    /// The path, or "standard input".
    const std::string& name() const { return name_; }
    /// The size on disk, or 0 for a pipe.
    std::uint64_t size() const { return size_; }

  private:
    void require_within_limit(std::uint64_t bytes) const;
    std::string read_bytes();

    std::string name_;
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
    Unpacker unpacker_;
    TextDecoder decoder_;
    std::uint64_t most_bytes_, size_ = 0, bytes_read_ = 0, bytes_unpacked_ = 0;
    bool ended_ = false;
};

std::string decode_text(std::string_view bytes);
std::string read_text(const std::string& path, std::uint64_t most_bytes = ceiling::file_bytes);

/// About `most` bytes of a user's text, as UTF-8 without control characters, for a message.
std::string printable(std::string_view text, std::size_t most);

}  // namespace stretchproof
