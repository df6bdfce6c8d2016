#include "certify/certify.hpp"

#include <algorithm>
#include <stdexcept>

#include "algorithm/rule_algorithm.hpp"
#include "certify/example.hpp"
#include "certify/parts.hpp"
#include "check/own_proof.hpp"

namespace stretchproof::certifier {
namespace {

/// Whether the two bounds are the same function. On a single speed, the same value is enough.
bool agree(const Quantity& a, const Interval& of_a, const Quantity& b, const Interval& of_b) {
    const auto meets = [](const Quantity& value, const Interval& point, const Quantity& formula) {
        const std::optional<Number>& speed = point.from.number();
        return point.is_point() && speed && !formula.signs(point).zero && formula.at(*speed) == value.at(*speed);
    };
    return a == b || meets(a, of_a, b) || meets(b, of_b, a);
}

/// Whether two neighbours can be reported as one.
bool say_the_same(const Part& a, const Part& b) {
    if (a.verdict != b.verdict || a.attained != b.attained || a.decides_claim != b.decides_claim) return false;
    if (a.decides_claim || a.verdict == SpeedFinding::Verdict::fails) return true;
    if (a.lower.has_value() != b.lower.has_value() || a.upper.has_value() != b.upper.has_value()) return false;
    return (!a.lower || !b.lower || agree(a.lower->ratio, a.speeds, b.lower->ratio, b.speeds)) &&
           (!a.upper || !b.upper || agree(a.upper->goal.ratio, a.speeds, b.upper->goal.ratio, b.speeds));
}

Json checked_certificate(const RuleClaim& claim, std::span<const Part> parts, const Interval& speeds,
                         const Budget& budget) {
    Json::Array pieces;
    for (const Part& part : parts) {
        Json& piece = pieces.emplace_back(Json::object());
        if (&part != &parts.back()) {
            piece["cut"] = part.speeds.to.to_json();
            piece["with"] = part.speeds.to_open ? "above" : "below";
        }
        if (part.upper)
            for (const auto& [key, value] : part.upper->piece->members()) piece[key] = value;
    }
    Json file = claim.to_json(speeds);
    file["pieces"] = std::move(pieces);
    require_own_proof([&] { check_cases(file, budget); });
    return file;
}

/// What has been found is worth checking and reporting, even after a limit. So the search leaves a tenth of the time,
/// and after an interrupt or at the memory limit, a tenth of the time that it took is added.
class Closing {
  public:
    static constexpr double share = 0.1, extra_seconds = 0.5;

    Closing(const Budget& whole, const Budget& search)
        : checking(limits(whole, search, 1)), tidying(limits(whole, search, 0.5)) {}

    const Budget checking, tidying;

  private:
    static Limits limits(const Budget& whole, const Budget& search, double part) {
        Limits rest = whole.rest();
        if (search.spent() && !search.out_of_time())
            rest = {rest.threads, whole.rest(share * search.elapsed()).seconds};
        if (rest.seconds > 0) rest.seconds = (rest.seconds + extra_seconds) * part;
        return rest;
    }
};

/// From the part whose speed is the simplest.
std::optional<SpeedFinding::Example> example_of(const RuleClaim& claim, std::span<const Part> parts,
                                                const Closing& closing) {
    const auto awkwardness = [](const Part& part) {
        return part.lower ? std::pair(part.lower->speed.str().size(), part.lower->list.jobs.size())
                          : std::pair(SIZE_MAX, SIZE_MAX);
    };
    const Part& part = *std::ranges::min_element(parts, {}, awkwardness);
    if (!part.lower) return std::nullopt;
    const Evidence& evidence = *part.lower;
    const Number ratio = evidence.ratio.at(evidence.speed);
    const Number gap = evidence.kind == Evidence::Kind::approaches ? Rational(1, 1'000) : 0;
    std::optional<Witness> witness =
        tidy_example(*make_rule_algorithm(claim.rules, claim.machines_at(evidence.speed)), evidence.list.jobs,
                     ratio - gap, evidence.kind == Evidence::Kind::reaches, closing.checking, closing.tidying);
    if (!witness) return std::nullopt;
    return SpeedFinding::Example{evidence.speed, ratio, std::move(*witness)};
}

/// A bound whose check or replay was stopped is left out, and `stopped` then says why.
SpeedFinding finding_of(const RuleClaim& claim, std::span<const Part> parts, const Closing& closing,
                        std::string& stopped) {
    const Interval &first = parts.front().speeds, &last = parts.back().speeds;
    const Part& wide = *std::ranges::min_element(parts, {}, [](const Part& part) { return part.speeds.is_point(); });
    SpeedFinding finding{{first.from, last.to, first.from_open, last.to_open, last.endless}, wide.verdict};
    const auto plainly = [&](const Quantity& bound) {
        const std::optional<Number>& speed = first.from.number();
        return finding.speeds.is_point() && speed ? bound.at(*speed) : bound;
    };
    try {
        if (wide.upper) {
            RuleClaim proved = claim;
            std::optional<Quantity> upper;
            if (!wide.decides_claim) {
                proved.ratio.emplace(upper.emplace(plainly(wide.upper->goal.ratio)).str());
                proved.strict = wide.upper->goal.strict;
            }
            finding.certificate = checked_certificate(proved, parts, finding.speeds, closing.checking);
            finding.upper = std::move(upper);
        }
        finding.example = example_of(claim, parts, closing);
    } catch (const Stopped& stop) {
        if (stopped.empty()) stopped = stop.what();
    }
    if (wide.lower && finding.example && wide.verdict != SpeedFinding::Verdict::fails)
        finding.lower = plainly(wide.lower->ratio);
    if ((wide.lower && !finding.example) || (wide.upper && !finding.certificate)) {
        finding.verdict = SpeedFinding::Verdict::open;
    } else {
        finding.attained = wide.attained;
    }
    return finding;
}

}  // namespace
}  // namespace stretchproof::certifier

namespace stretchproof {

Certification certify(const RuleClaim& claim, const Interval& speeds, const Budget& budget, int rounds) {
    Certification result;
    Limits searching = budget.rest();
    searching.seconds *= 1 - certifier::Closing::share;
    const Budget search(searching);
    const std::vector<certifier::Part> parts = certifier::divide_speeds(claim, speeds, search, rounds, result.stopped);
    const certifier::Closing closing(budget, search);
    for (auto first = parts.begin(), last = first; first != parts.end(); first = last) {
        // A single speed may agree with two different formulas, so a part is held against the first two.
        const auto joins = [&](const certifier::Part& part) { return certifier::say_the_same(part, *last); };
        for (++last; last != parts.end() && std::all_of(first, std::min(last, first + 2), joins);) ++last;
        result.findings.push_back(certifier::finding_of(claim, {first, last}, closing, result.stopped));
    }
    if (std::ranges::count(result.findings, SpeedFinding::Verdict::open, &SpeedFinding::verdict) == 0) {
        result.stopped.clear();
    } else if (result.stopped.empty()) {
        result.stopped = "more time would not decide it";
    }
    return result;
}

}  // namespace stretchproof
