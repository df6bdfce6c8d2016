#include "base/text.hpp"

#include <algorithm>
#include <utility>

namespace stretchproof {

std::string_view trim(std::string_view text) {
    while (text.starts_with(' ') || text.starts_with('\t')) text.remove_prefix(1);
    while (text.ends_with(' ') || text.ends_with('\t')) text.remove_suffix(1);
    return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (std::size_t end = text.find(separator); end != text.npos; end = text.find(separator)) {
        parts.push_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    parts.push_back(text);
    return parts;
}

std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& c : lower)
        if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
    return lower;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
    std::string text;
    for (std::size_t at = 0; at < parts.size(); ++at) text.append(at == 0 ? "" : separator).append(parts[at]);
    return text;
}

std::string plain_symbols(std::string_view text) {
    using Replacement = std::pair<std::string_view, std::string_view>;
    static constexpr Replacement replacements[] = {
        {"\u2264", "<="}, {"\u2265", ">="}, {"\u2212", "-"},  {"\u2013", "-"}, {"\u00D7", "*"},
        {"\u00B7", "*"},  {"\u201C", "\""}, {"\u201D", "\""}, {"\u2019", "'"}, {"\u00A0", " "},
        {"\u202F", " "},  {"\u2009", " "},  {"\u200B", ""},   {"\uFEFF", ""},  {"\x1A", ""}};
    std::string plain;
    plain.reserve(text.size());
    while (!text.empty()) {
        const auto* found = text[0] >= ' ' && text[0] <= '~'
                                ? std::end(replacements)
                                : std::ranges::find_if(replacements, [&](const Replacement& replacement) {
                                      return text.starts_with(replacement.first);
                                  });
        if (found == std::end(replacements)) {
            plain += text[0];
            text.remove_prefix(1);
            continue;
        }
        text.remove_prefix(found->first.size());
        const bool between_digits =
            !plain.empty() && is_ascii_digit(plain.back()) && !text.empty() && is_ascii_digit(text[0]);
        plain += found->second == " " && between_digits ? "'" : found->second;
    }
    return plain;
}

}  // namespace stretchproof
