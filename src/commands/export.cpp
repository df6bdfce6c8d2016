#include "stretchproof/export.hpp"

#include <fmt/core.h>

#include <array>

#include <algorithm>
#include <filesystem>
#include "algorithm/load.hpp"
#include "base/text.hpp"
#include "base/text_input.hpp"
#include "check/lessons.hpp"
#include "formats/dot_strategy.hpp"
#include "formats/header.hpp"
#include "formats/map.hpp"
#include "outline/outline.hpp"
#include "ranges/proof_set.hpp"
#include "report/boehm_simon.hpp"
#include "report/lesson_listing.hpp"
#include "report/load_picture.hpp"
#include "report/page.hpp"
#include "report/tree_picture.hpp"

namespace stretchproof {
namespace {

constexpr std::array<std::string_view, 9> export_names{"svg",  "dot",  "tikz", "boehm-simon", "coq",
                                                       "text", "html", "json", "outline"};

std::string drawn(const TreePicture& picture, ExportFormat format) {
    return format == ExportFormat::svg ? picture.svg() : format == ExportFormat::dot ? picture.dot() : picture.tikz();
}

template <class Data>
std::string converted(const Data& certificate, Claim (*check)(const Data&, const Budget&), ExportFormat format,
                      const Budget& budget) {
    check(certificate, budget);
    if (format == ExportFormat::outline) return outline_of(certificate, budget).dump_lines();
    std::string text;
    certificate.write([&](std::string_view part) {
        budget.check();
        text += part;
    });
    return text;
}

std::string exported(Json given, const ExportOptions& options, const Budget& budget) {
    const ExportFormat format = options.format;
    if (format == ExportFormat::json || format == ExportFormat::outline) {
        const CertificateKind found = (is_outline(given) ? recognise_outline(given) : recognise(given)).kind;
        if (found == CertificateKind::adversary)
            return converted(read_adversary(std::exchange(given, {}), budget), check_adversary, format, budget);
        if (found == CertificateKind::map)
            return converted(read_map(std::exchange(given, {}), budget), check_map, format, budget);
        if (format == ExportFormat::outline) throw InputError("only an adversary or a map has an outline");
        std::string text = given.dump_lines();
        require_valid(text, budget.rest());
        return text;
    }
    const Json file = unfolded(std::move(given), budget);
    const std::string& kind = format_of(file);
    if (format == ExportFormat::html && kind == LessonsCertificate::format && require_format(file, kind, 2) == 2)
        return range_page(ProofSet::of_book(file.dump(), budget, options.on_checking), budget);
    if (format == ExportFormat::html) return certificate_page(file, budget);
    const bool foreign = format == ExportFormat::boehm_simon || format == ExportFormat::coq;
    if (kind == LessonsCertificate::format && (format == ExportFormat::text || format == ExportFormat::svg)) {
        const LessonsCertificate lessons = LessonsCertificate::from_json(file, &budget);
        check_lessons(lessons, budget);
        const std::string listing = lesson_listing(lessons, budget);
        return format == ExportFormat::text ? listing : listing_svg(listing);
    }
    const bool picture = !foreign && format != ExportFormat::text;
    if (kind == AdversaryCertificate::format && (picture || foreign)) {
        const AdversaryCertificate adversary = AdversaryCertificate::from_json(file);
        check_adversary(adversary, budget);
        if (!foreign) return drawn(TreePicture(adversary), format);
        return format == ExportFormat::coq ? boehm_simon_coq(adversary, budget) : boehm_simon_dot(adversary, budget);
    }
    if (kind == FormulaCertificate::format && picture) {
        check_formula(file, budget);
        return drawn(TreePicture(FormulaCertificate::from_json(file, &budget)), format);
    }
    if (kind == MapCertificate::format && format == ExportFormat::svg) {
        const MapCertificate map = MapCertificate::from_json(file);
        if (map.problem.machines.count() == 2) check_map(map, budget);
        return map_svg(map, budget);
    }
    throw InputError(
        fmt::format("a file of the format {} cannot be exported as {}", excerpt(kind), export_format_name(format)));
}

void refuse_rule_options(const ExportOptions& options) {
    if (options.speed || !options.ratio.empty())
        throw InputError("--speed and --ratio are for rule files; a certificate has its own");
}

/// What is proved, above the start of the file.
std::string claim_card(const Verification& checked, std::string_view text) {
    constexpr std::size_t width = 100, most_lines = 30;
    std::string card;
    for (std::string_view rest = checked.message; !rest.empty();) {
        const std::size_t end = std::min({rest.find('\n'), rest.find(' ', width - 15), rest.size()});
        card.append(rest.substr(0, end)).append(1, '\n');
        rest.remove_prefix(std::min(end + 1, rest.size()));
    }
    for (std::size_t line = 0; line < most_lines && !text.empty(); ++line) {
        const std::size_t end = std::min(text.find('\n'), text.size());
        card.append(1, '\n').append(printable(trim(text.substr(0, end)), width));
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return listing_svg(text.empty() ? card : card + "\n...");
}

}  // namespace

std::string_view export_format_name(ExportFormat format) { return export_names.at(static_cast<std::size_t>(format)); }

ExportFormat parse_export_format(std::string_view name) {
    for (std::size_t k = 0; k < export_names.size(); ++k)
        if (name == export_names[k]) return static_cast<ExportFormat>(k);
    throw InputError(fmt::format(
        "the format {} is none of svg, dot, tikz, boehm-simon, coq, text, html, json and outline", excerpt(name)));
}

ExportFormat export_format_of(std::string_view path) {
    const std::string ending = ending_of(path);
    if (ending == "svg") return ExportFormat::svg;
    if (ending == "dot" || ending == "gv") return ExportFormat::dot;
    if (ending == "tex" || ending == "tikz") return ExportFormat::tikz;
    if (ending == "txt") return ExportFormat::text;
    if (ending == "html" || ending == "htm") return ExportFormat::html;
    if (ending == "v") return ExportFormat::coq;
    if (ending == "json") return ExportFormat::json;
    if (ending == "outline") return ExportFormat::outline;
    throw InputError(
        fmt::format("the name {} implies no format; end it in .svg, .dot, .tex, .v, .txt, .html, .json or .outline, or "
                    "give --format",
                    excerpt(path)));
}

std::string export_certificate(const Certificate& certificate, const ExportOptions& options) {
    refuse_rule_options(options);
    const Budget budget(options.limits);
    const std::string text = decode_text(certificate.text());
    if (DotStrategy::begins(text)) throw InputError("another program's strategy in DOT cannot be exported");
    return exported(Json::parse(text, &budget), options, budget);
}

std::string export_file(const std::string& path, const ExportOptions& options) {
    refuse_rule_options(options);
    const Budget budget(options.limits);
    if (std::error_code ignored; std::filesystem::is_directory(path, ignored)) {
        if (options.format == ExportFormat::html)
            return range_page(ProofSet::of_folder(path, budget, options.on_checking), budget);
        throw InputError(fmt::format("{} is a folder, which can be exported only as html", path));
    }
    const std::string text = read_text(path);
    return with_context(path, [&] { return exported(Json::parse(text, &budget), options, budget); });
}

std::vector<std::string> export_inputs(const std::string& path) {
    std::error_code ignored;
    return std::filesystem::is_directory(path, ignored) ? ProofSet::inputs(path) : std::vector{path};
}

std::string export_algorithm(const std::string& algorithm, const ExportOptions& options) {
    const Budget reading(options.limits);  // ends a read that waits for a pipe
    const std::optional<Rules> rules = load_rules(algorithm, options.ratio);
    if (!rules) {
        const ExportOptions rest{options.format, options.speed, options.ratio, reading.rest()};
        return algorithm_label(algorithm) == algorithm ? export_file(algorithm, rest)
                                                       : export_certificate(Certificate::from_text(algorithm), rest);
    }
    if (options.format != ExportFormat::svg) throw InputError("safe sets can be exported only as svg");
    if (!options.speed) throw InputError("--speed is required");
    return safe_sets_svg(*rules, Machines::pair(*options.speed));
}

std::string Certificate::svg(const Limits& limits) const {
    const Budget budget(limits);
    try {
        return export_certificate(*this, {.limits = budget.rest()});
    } catch (const InputError&) {
        // Either it has no drawing, or it is not valid, which the check finds again.
        const std::string written = decode_text(text());
        return claim_card(require_valid(written, budget.rest()), written);
    }
}

}  // namespace stretchproof
