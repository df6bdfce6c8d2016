#include "base/text_input.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <cstring>

#include "base/budget.hpp"
#include "base/text.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

/// The bytes in the first character, or 0 if that is a control character or not UTF-8.
std::size_t printable_length(std::string_view text) {
    const auto byte = [&](std::size_t at) { return at < text.size() ? static_cast<unsigned char>(text[at]) : 0U; };
    const int length = std::countl_one(static_cast<unsigned char>(text[0]));
    if (length == 0) return byte(0) >= ' ' && byte(0) != 0x7F ? 1 : 0;
    if (length == 1 || length > 4) return 0;
    char32_t code = byte(0) & 0x7FU >> length;
    for (int at = 1; at < length; ++at) {
        if (byte(at) >> 6 != 2) return 0;
        code = code << 6 | (byte(at) & 0x3F);
    }
    constexpr std::array<char32_t, 3> least = {0xA0, 0x800, 0x10000};
    return code >= least[length - 2] && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF) ? length : 0;
}

}  // namespace

void TextDecoder::feed(std::string_view bytes, std::string& out) {
    pending_ += bytes;
    const auto ascii = [](char c) { return c != 0 && static_cast<unsigned char>(c) < 0x80; };
    const bool plain = pending_.size() >= 2 && ascii(pending_[0]) && ascii(pending_[1]);
    if (encoding_ == Encoding::undecided && (plain || pending_.size() >= 4)) detect();
    drain(out);
}

void TextDecoder::finish(std::string& out) {
    if (encoding_ == Encoding::undecided) detect();
    drain(out);
    if (!pending_.empty()) throw InputError("the UTF-16 text ends inside a character");
}

void TextDecoder::detect() {
    using namespace std::string_view_literals;
    if (pending_.starts_with("\xFF\xFE\0\0"sv) || pending_.starts_with("\0\0\xFE\xFF"sv))
        throw InputError("the text is UTF-32; save it as UTF-8 or UTF-16");
    const bool two = pending_.size() >= 2;
    encoding_ = Encoding::bytes;
    if (pending_.starts_with("\xFF\xFE") || (two && pending_[0] != 0 && pending_[1] == 0))
        encoding_ = Encoding::utf16_little;
    if (pending_.starts_with("\xFE\xFF") || (two && pending_[0] == 0 && pending_[1] != 0))
        encoding_ = Encoding::utf16_big;
    for (const std::string_view mark : {"\xEF\xBB\xBF", "\xFF\xFE", "\xFE\xFF"})
        if (pending_.starts_with(mark)) pending_.erase(0, mark.size());
}

void TextDecoder::drain(std::string& out) {
    if (encoding_ == Encoding::undecided) return;
    if (encoding_ == Encoding::bytes) {
        if (!after_return_ && pending_.find('\r') == std::string::npos) {
            out += pending_;
        } else {
            for (const char byte : pending_) put(static_cast<unsigned char>(byte), out);
        }
        return pending_.clear();
    }
    const std::size_t high = encoding_ == Encoding::utf16_little ? 1 : 0;
    const auto unit = [&](std::size_t at) -> char32_t {
        return static_cast<unsigned char>(pending_[at + high]) << 8 |
               static_cast<unsigned char>(pending_[at + 1 - high]);
    };
    std::size_t at = 0;
    while (at + 2 <= pending_.size()) {
        char32_t code = unit(at);
        if (code >= 0xD800 && code < 0xDC00) {
            if (at + 4 > pending_.size()) break;
            at += 2;
            code = 0x10000 + ((code & 0x3FF) << 10 | (unit(at) & 0x3FF));
        }
        at += 2;
        put(code, out);
    }
    pending_.erase(0, at);
}

void TextDecoder::put(char32_t code, std::string& out) {
    const bool second_half_of_line_end = after_return_ && code == '\n';
    after_return_ = code == '\r';
    if (second_half_of_line_end) return;
    if (code < 0x80 || encoding_ == Encoding::bytes) return out.push_back(after_return_ ? '\n' : code);
    const int tail = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    out.push_back(static_cast<char>((0xFF80 >> tail & 0xFF) | code >> 6 * tail));
    for (int i = tail - 1; i >= 0; --i) out.push_back(static_cast<char>(0x80 | (code >> 6 * i & 0x3F)));
}

TextInput::TextInput(const std::string& path, std::uint64_t most_bytes)
    : name_(path == "-" ? "standard input" : path),
      file_(path == "-" ? stdin : std::fopen(path.c_str(), "rb"),
            [](std::FILE* file) { return file == stdin ? 0 : std::fclose(file); }),
      most_bytes_(most_bytes) {
    if (!file_) throw InputError(fmt::format("cannot read {}: {}", name_, std::strerror(errno)));
    struct stat status {};
    if (fstat(fileno(file_.get()), &status) == 0 && S_ISREG(status.st_mode)) size_ = status.st_size;
    require_within_limit(size_);
}

void TextInput::require_within_limit(std::uint64_t bytes) const {
    if (bytes > most_bytes_)
        throw TooLarge(fmt::format("{} is past the file size limit of {}", name_, format_bytes(most_bytes_)));
}

bool TextInput::read(std::string& out) {
    if (ended_) return false;
    std::array<char, 1 << 16> buffer;
    // Unlike fread, this returns what a pipe holds now, so a job is placed as soon as it is written.
    const ssize_t result = ::read(fileno(file_.get()), buffer.data(), buffer.size());
    if (result < 0 && errno == EINTR) throw Stopped("it was interrupted");
    if (result < 0) throw InputError(fmt::format("cannot read {}: {}", name_, std::strerror(errno)));
    const auto got = static_cast<std::size_t>(result);
    require_within_limit(bytes_read_ += got);
    ended_ = got == 0;
    with_context(name_, [&] {
        decoder_.feed({buffer.data(), got}, out);
        if (ended_) decoder_.finish(out);
    });
    return true;
}

std::string decode_text(std::string_view bytes) {
    std::string text;
    TextDecoder decoder;
    decoder.feed(bytes, text);
    decoder.finish(text);
    return text;
}

std::string read_text(const std::string& path, std::uint64_t most_bytes) {
    TextInput input(path, most_bytes);
    std::string text;
    text.reserve(input.size());
    while (input.read(text)) {
    }
    return text;
}

std::string excerpt(std::string_view text) {
    constexpr std::size_t most = 60;
    std::string shown;
    while (!text.empty() && shown.size() < most) {
        const std::size_t length = printable_length(text);
        shown += length == 0 ? "?" : text.substr(0, length);
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return "'" + shown + (text.empty() ? "'" : "...'");
}

}  // namespace stretchproof
