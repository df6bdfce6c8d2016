// Writing a certificate to a file, whose name says whether it is to be an outline.
#include "base/packed_output.hpp"
#include "base/text.hpp"
#include "base/text_input.hpp"
#include "outline/outline.hpp"
#include "stretchproof/export.hpp"

namespace stretchproof {

std::string ending_of(std::string_view path) {
    const std::string name = lower_case(path);
    const std::vector<std::string_view> parts = split(name, '.');
    return std::string(parts.end()[parts.size() > 2 && (parts.back() == "gz" || parts.back() == "xz") ? -2 : -1]);
}

std::string text_for_file(const Certificate& certificate, std::string_view path) {
    const Budget budget;
    const bool as_outline = ending_of(path) == "outline";
    if (as_outline && certificate.adversary() != nullptr)
        return outline_of(*certificate.adversary(), budget).dump_lines();
    if (as_outline && certificate.map() != nullptr) return outline_of(*certificate.map(), budget).dump_lines();
    std::string text = certificate.text();
    if (text.find(as_outline ? MapCertificate::format : outline_format) == text.npos || DotStrategy::begins(text))
        return text;
    const Json file = Json::parse(decode_text(text), &budget);
    if (as_outline && format_of(file) == MapCertificate::format)
        return outline_of(read_map(file, budget), budget).dump_lines();
    if (!as_outline && is_outline(file)) return unfolded_text(file, budget);
    return text;
}

void Certificate::save(const std::string& path) const {
    if (text_ || ending_of(path) == "outline") return write_file(path, text_for_file(*this, path));
    PackedOutput file(path);
    const TextSink sink = [&](std::string_view part) { file.write(part); };
    adversary_ ? adversary_->write(sink) : map_->write(sink);
    file.commit();
}

}  // namespace stretchproof
