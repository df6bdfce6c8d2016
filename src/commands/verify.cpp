// The public verify(): it reads a certificate, unfolds it if it is an outline, and has it checked.
#include <fmt/core.h>

#include "base/text_input.hpp"
#include "check/recognise.hpp"
#include "outline/outline.hpp"

namespace stretchproof {
namespace {

Verification verify_decoded(std::string text, const Budget& budget) {
    if (DotStrategy::begins(text)) return verify_dot(DotStrategy::parse(text, budget), budget);
    Json file = certificate_json(std::exchange(text, {}), budget);
    if (!is_outline(file)) return verify_json(std::move(file), budget);
    const Recognised found = recognise_outline(file);
    return verdict_of(found.format, found.bound, [&] {
        return found.kind == CertificateKind::map ? check_map(read_map(file, budget), budget)
                                                  : check_adversary(read_adversary(file, budget), budget);
    });
}

}  // namespace

Verification verify(std::string_view text, const Limits& limits) {
    return verify_decoded(decode_text(text), Budget(limits));
}

Verification verify_file(const std::string& path, const Limits& limits) {
    const Budget budget(limits);
    TextInput input(path);
    budget.require_memory(2.0 * static_cast<double>(input.size()), fmt::format("reading {}", input.name()));
    std::string text;
    text.reserve(input.size());
    while (input.read(text)) budget.check();
    return with_context(input.name(), [&] { return verify_decoded(std::move(text), budget); });
}

}  // namespace stretchproof
