#include "formats/file_kind.hpp"

#include <algorithm>
#include <utility>

#include "base/text_input.hpp"

namespace stretchproof {

std::string kind_of_file(std::string_view text) {
    using Sign = std::pair<std::string_view, std::string_view>;
    static constexpr Sign beginnings[] = {
        {"%PDF", "a PDF document"},
        {"\x89PNG", "a PNG picture"},
        {"PK\x03\x04", "a zip archive or an office document; unpack it first"},
        {"BZh", "packed with bzip2; unpack it first, since only gzip and xz are read"},
        {"\x28\xB5\x2F\xFD", "packed with zstd; unpack it first, since only gzip and xz are read"},
        {"7z\xBC\xAF", "a 7-Zip archive; unpack it first"},
        {"\x1F\x8B", "packed twice; unpack it once first"},
        {"\3757zXZ", "packed twice; unpack it once first"},
        {"version https://git-lfs", "a Git LFS pointer, which stands for the real file; run `git lfs pull`"},
        {R"({"format": "stretchproof-search")", "a saved search; give it to `lower` or `upper` with --checkpoint"}};
    static constexpr Sign parts[] = {
        {"stretchproof-rules", "a rule file; `certify` makes a certificate from it"},
        {"<svg", "an SVG picture"},
        {"<html", "a web page; download the raw file"},
        {"<!DOCTYPE html", "a web page; download the raw file"},
        {"\\begin{tikzpicture}", "a TikZ picture"},
        {"Require Import", "Coq source; the checker of Böhm and Simon reads their witnesses"}};
    if (text.substr(std::min<std::size_t>(257, text.size())).starts_with("ustar"))
        return "a tar archive; unpack it first";
    text = text.substr(0, 4096);
    for (const auto& [sign, kind] : beginnings)
        if (text.starts_with(sign)) return std::string(kind);
    for (const auto& [sign, kind] : parts)
        if (text.find(sign) != text.npos) return std::string(kind);
    if (text.find('\0') != text.npos) return "binary data";
    if (text.find_first_not_of("0123456789./,;[]\"eE+- \t\n") == text.npos)
        return "a list of numbers; `schedule` reads job lists";
    return "text that begins with " + excerpt(text);
}

}  // namespace stretchproof
