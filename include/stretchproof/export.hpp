// A proof as a picture, as a page to play it on, or in another checker's format. docs/commands/export.md says which
// kinds have which formats. Every certificate is checked first, since the result repeats its claim. Each call returns
// the text of one file, and throws InputError, TooLarge and Stopped.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "stretchproof/certificate.hpp"
#include "stretchproof/progress.hpp"

namespace stretchproof {

enum class ExportFormat { svg, dot, tikz, boehm_simon, coq, text, html, json, outline };

/// "svg", "dot", "tikz", "boehm-simon", "coq", "text", "html", "json" or "outline".
std::string_view export_format_name(ExportFormat format);
ExportFormat parse_export_format(std::string_view name);
/// The format that a path's ending implies. Throws InputError if there is none.
ExportFormat export_format_of(std::string_view path);
/// That ending, in lower case and without a final .gz or .xz: "svg" for "tree.SVG.gz".
std::string ending_of(std::string_view path);
/// What Certificate::save() writes under this name: for "outline" the outline of an adversary or a map, and otherwise
/// the full file. It does not check the proof.
std::string text_for_file(const Certificate& certificate, std::string_view path);

struct ExportOptions {
    ExportFormat format = ExportFormat::svg;
    /// Only for rules: the speeds are 1 and `speed`, and `ratio` replaces their own.
    std::optional<Number> speed{};
    std::string ratio{};
    Limits limits{};
    CheckProgress on_checking{};  ///< for the page of a folder or of a book
};

std::string export_certificate(const Certificate& certificate, const ExportOptions& options = {});
/// The same for a file, or standard input for "-". For html it may be the folder of a sweep or of an exact range.
std::string export_file(const std::string& path, const ExportOptions& options = {});
/// The files that export_file() reads for this path, for protect_input(): itself, or those of a folder.
std::vector<std::string> export_inputs(const std::string& path);
/// The safe sets of "safe-set" or of a rule file, as SVG. A certificate's path is passed on to export_file().
std::string export_algorithm(const std::string& algorithm, const ExportOptions& options);

}  // namespace stretchproof
