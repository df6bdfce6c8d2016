// Reads the claim of a certificate of cases, and hands the proof to the checker of its version.
#include "check/cases.hpp"

#include <fmt/core.h>

#include "check/model_terms.hpp"
#include "formats/header.hpp"

namespace stretchproof {

std::array<Interval, 2> cut_speeds(const Json& cut, const Interval& whole) {
    const Algebraic speed = Algebraic::from_json(cut.at("cut"));
    const std::string& side = cut.at("with").string();
    std::array<Interval, 2> parts = {whole.below(speed, side == "below"), whole.above(speed, side != "below")};
    if (side != "below" && side != "above") throw Invalid(R"("with" must be "below" or "above")");
    if (parts[0].empty() || parts[1].empty())
        throw Invalid(fmt::format("the cut at {} does not divide the speeds {}", speed.str(), whole.str()));
    return parts;
}

Claim check_cases(const Json& file, const Budget& budget) {
    const int version = require_format(file, RuleClaim::format, RuleClaim::newest);
    const RuleClaim claim = RuleClaim::from_json(file);
    const Interval speeds = Interval::from_json(file);
    const ModelSpec model = claim.rules.model;
    if (speeds.empty() || speeds.from < 1) throw Invalid("the speeds must be an interval that begins at 1 or above");
    if (version == 2) {
        check_induction(claim, speeds, file.at("pieces").array(), budget);
    } else if (speeds.endless || !terms_of(model).optimum_is_one()) {
        throw Invalid("version 1 of cases is for a known optimum and a bounded range of speeds");
    } else {
        check_cases_v1(claim, speeds, file.at("proof").array(), budget);
    }
    // The rules' name is not checked, so it has no place in the claim.
    const std::string ratio = claim.ratio_text();
    return {
        fmt::format("On {}, for {} {}, the rules in this file place every job and keep the ratio {} {} for all real "
                    "job sizes.",
                    claim.setting(), speeds.is_point() ? "s =" : "every s in", speeds.str(),
                    claim.strict ? "below" : "within", ratio),
        ratio};
}

}  // namespace stretchproof
