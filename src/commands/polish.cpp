// The public polish(): it checks the given strategy, polishes it, and checks the result.
#include "stretchproof/polish.hpp"
#include "base/text_input.hpp"
#include "check/own_proof.hpp"
#include "outline/outline.hpp"
#include "trees/small_trees.hpp"

namespace stretchproof {
namespace {

AdversaryCertificate valid_adversary(const std::string& text, const Budget& budget) {
    AdversaryCertificate certificate = read_adversary(Json::parse(text, &budget), budget);
    check_adversary(certificate, budget);
    return certificate;
}

/// After a stop, the best so far still gets half a second for its check.
Claim check_polished(const Polished& result, const Budget& budget) {
    const Budget checking(budget.spent() ? Limits{.threads = 1, .seconds = 0.5} : budget.rest());
    return require_own_proof([&] {
        return result.formula ? check_formula(result.formula->to_json(), checking)
                              : check_adversary(result.adversary, checking);
    });
}

PolishResult polish_valid(const AdversaryCertificate& given, const PolishOptions& options, const Budget& budget) {
    require_between("variations", options.variations, 0, PolishOptions::most_variations);
    const Polished found = polish_with_variations(given, options.variations, options.formula, budget);
    const std::string stopped = budget.reason();
    const std::optional<FormulaCertificate>& formula = found.formula;
    if (options.formula && !formula) throw Stopped(stopped);
    const Claim claim = check_polished(found, budget);
    const Number& speed = given.problem.machines.fastest();
    return {
        .certificate = formula ? Certificate::from_text(formula->to_json().dump_lines()) : Certificate(found.adversary),
        .message = claim.sentence,
        .speed = speed,
        .ratio = formula ? formula->ratio.at(speed) : found.adversary.ratio,
        .given_ratio = given.ratio,
        .nodes = formula ? formula->nodes.size() : found.adversary.nodes.size(),
        .given_nodes = given.nodes.size(),
        .trees = found.trees,
        .stopped = stopped};
}

}  // namespace

PolishResult polish(const Certificate& adversary, const PolishOptions& options) {
    const Budget budget(options.limits);
    return polish_valid(valid_adversary(decode_text(adversary.text()), budget), options, budget);
}

PolishResult polish_file(const std::string& path, const PolishOptions& options) {
    const Budget budget(options.limits);
    const std::string text = read_text(path);
    return polish_valid(with_context(path, [&] { return valid_adversary(text, budget); }), options, budget);
}

}  // namespace stretchproof
