// What all SVG pictures share.
#pragma once

#include <string>
#include <string_view>

namespace stretchproof {

/// For text and attribute values. Control characters and bytes that are not UTF-8 become '?'.
std::string escape_xml(std::string_view text);
/// A whole picture on a white ground.
std::string svg_document(double width, double height, std::string_view title, std::string_view body);
/// `anchor` is "start", "middle" or "end". `attributes` is markup.
std::string svg_text(double x, double y, std::string_view text, std::string_view anchor = "middle",
                     std::string_view attributes = "");
/// About how wide svg_text() comes out.
inline double svg_text_width(std::string_view text) { return 7.0 * static_cast<double>(text.size()); }

}  // namespace stretchproof
