#include "base/packed_output.hpp"

#include <lzma.h>
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <new>

#include "base/parallel.hpp"
#include "base/system.hpp"

namespace stretchproof {
namespace {

constexpr std::size_t packed_piece_bytes = 2 << 20;
constexpr int most_packing_threads = 8;

// With room for the worst case, lack of memory is the one way in which these two can fail.

std::string as_xz(const std::string& text) {
    // Lines of a certificate resemble those near them, so a small dictionary does nearly as well as a large one.
    lzma_options_lzma options{};
    lzma_lzma_preset(&options, 6);
    options.dict_size = 1 << 19;
    options.depth = 12;
    options.pb = 0;
    std::array<lzma_filter, 2> filters{{{LZMA_FILTER_LZMA2, &options}, {LZMA_VLI_UNKNOWN, nullptr}}};
    std::string packed(lzma_stream_buffer_bound(text.size()), '\0');
    std::size_t size = 0;
    if (lzma_stream_buffer_encode(filters.data(), LZMA_CHECK_CRC32, nullptr,
                                  reinterpret_cast<const std::uint8_t*>(text.data()), text.size(),
                                  reinterpret_cast<std::uint8_t*>(packed.data()), &size, packed.size()) != LZMA_OK)
        throw std::bad_alloc();
    packed.resize(size);
    return packed;
}

std::string as_gzip(const std::string& text) {
    std::string packed(compressBound(text.size()) + 32, '\0');  // gzip's frame is longer than zlib's
    z_stream stream{};
    stream.next_in = reinterpret_cast<const Bytef*>(text.data());
    stream.avail_in = text.size();
    stream.next_out = reinterpret_cast<Bytef*>(packed.data());
    stream.avail_out = packed.size();
    const bool done = deflateInit2(&stream, 6, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY) == Z_OK &&
                      deflate(&stream, Z_FINISH) == Z_STREAM_END;
    deflateEnd(&stream);
    if (!done) throw std::bad_alloc();
    packed.resize(stream.total_out);
    return packed;
}

}  // namespace

PackedOutput::PackedOutput(const std::string& path)
    : file_(path),
      pack_(path.ends_with(".xz") || path.ends_with(".outline") ? as_xz
            : path.ends_with(".gz")                             ? as_gzip
                                                                : nullptr),
      threads_(pack_ == nullptr ? 1 : std::min({usable_cores(), affordable_threads(), most_packing_threads})) {}

void PackedOutput::write(std::string_view bytes) {
    if (pack_ == nullptr) return file_.write(bytes);
    while (!bytes.empty()) {
        if (pieces_.back().size() == packed_piece_bytes) {
            if (std::ssize(pieces_) == threads_) write_pieces();
            pieces_.emplace_back();
        }
        const std::string_view some = bytes.substr(0, packed_piece_bytes - pieces_.back().size());
        pieces_.back() += some;
        bytes.remove_prefix(some.size());
    }
}

void PackedOutput::write_pieces() {
    parallel_for(threads_, pieces_.size(), [&](std::size_t i, int /*worker*/) { pieces_[i] = pack_(pieces_[i]); });
    for (const std::string& piece : pieces_) file_.write(piece);
    pieces_.clear();
}

void PackedOutput::flush() {
    if (pack_ != nullptr) write_pieces();
    file_.flush();
}

void PackedOutput::commit() {
    if (pack_ != nullptr) write_pieces();
    file_.commit();
}

void write_file(const std::string& path, std::string_view bytes) {
    PackedOutput file(path);
    file.write(bytes);
    file.commit();
}

}  // namespace stretchproof
