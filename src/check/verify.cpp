// Recognises a certificate's format and hands it to its checker.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/text.hpp"
#include "base/text_input.hpp"
#include "check/check.hpp"
#include "check/class_map.hpp"
#include "check/lessons.hpp"
#include "check/recognise.hpp"
#include "formats/adversary.hpp"
#include "formats/dot_strategy.hpp"
#include "formats/file_kind.hpp"
#include "formats/header.hpp"
#include "formats/map.hpp"
#include "stretchproof/certificate.hpp"

namespace stretchproof {
namespace {

/// Reads the plain data, and lets go of the JSON before the check needs memory.
template <class Data, Claim (*check)(const Data&, const Budget&)>
Claim read_and_check(Json& file, const Budget& budget) {
    const Data data = Data::from_json(file);
    file = Json();
    return check(data, budget);
}

template <Claim (*check)(const Json&, const Budget&)>
Claim check_as_json(Json& file, const Budget& budget) {
    return check(file, budget);
}

struct KnownFormat {
    CertificateKind kind;
    std::string_view name;
    int newest;
    std::string_view bound;
    Claim (*check)(Json&, const Budget&);
};

constexpr std::array known_formats{
    KnownFormat{CertificateKind::adversary, AdversaryCertificate::format, 1, "lower",
                read_and_check<AdversaryCertificate, check_adversary>},
    KnownFormat{CertificateKind::map, MapCertificate::format, 1, "upper", read_and_check<MapCertificate, check_map>},
    KnownFormat{CertificateKind::lessons, LessonsCertificate::format, 2, "upper",
                read_and_check<LessonsCertificate, check_lessons>},
    KnownFormat{CertificateKind::cases, "stretchproof-cases", 2, "upper", check_as_json<check_cases>},
    KnownFormat{CertificateKind::formula, "stretchproof-formula", 2, "lower", check_as_json<check_formula>},
    KnownFormat{CertificateKind::class_map, "stretchproof-class-map", 1, "family", check_as_json<check_class_map>},
};

const KnownFormat& known_format(const Json& file) {
    const auto* known = std::ranges::find(known_formats, format_of(file), &KnownFormat::name);
    if (known == known_formats.end())
        throw InputError(
            fmt::format("{} is not a format of certificate that this program knows", excerpt(format_of(file))));
    require_format(file, known->name, known->newest);
    return *known;
}

}  // namespace

Json certificate_json(std::string_view text, const Budget& budget) {
    const std::size_t start = text.find_first_not_of(" \t\n");
    if (start == text.npos) throw InputError("the file is empty");
    if (text[start] != '{' || text.find('\0') != text.npos)
        throw InputError("this is no certificate; it seems to be " + kind_of_file(text));
    return Json::parse(text, &budget);
}

Recognised recognise(const Json& file) {
    const KnownFormat& known = known_format(file);
    return {known.kind, known.name, known.bound};
}

Recognised recognise(const DotStrategy& graph) {
    if (graph.kind == DotStrategy::Kind::boehm_simon) return {CertificateKind::boehm_simon, "boehm-simon", "lower"};
    if (graph.kind == DotStrategy::Kind::gabay) return {CertificateKind::gabay, "gabay", "lower"};
    return {CertificateKind::lhomme, "lhomme", "lower"};
}

Verification verify_json(Json file, const Budget& budget) {
    const KnownFormat& known = known_format(file);
    return verdict_of(known.name, known.bound, [&] { return known.check(file, budget); });
}

Verification verify_dot(const DotStrategy& graph, const Budget& budget) {
    const Recognised found = recognise(graph);
    const auto check = found.kind == CertificateKind::boehm_simon ? check_boehm_simon : check_load_tree;
    return verdict_of(found.format, found.bound, [&] { return check(graph, budget); });
}

}  // namespace stretchproof
