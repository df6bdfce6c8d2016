#include "report/published.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "stretchproof/text.hpp"

namespace stretchproof {
namespace {

using PublishedSide = PublishedPiece::Side;

PublishedPiece piece(PublishedSide side, const char* ratio, const char* from, const char* to, const char* source) {
    const auto end = [](std::string_view text) -> Algebraic {
        if (text.find("s^") == std::string_view::npos) return Number::parse(text);
        return Algebraic::roots(RationalFunction::parse(text).numerator(), 1, Rational(6, 5)).at(0);
    };
    return {side, RationalFunction::parse(ratio), end(from), to != nullptr ? std::optional(end(to)) : std::nullopt,
            source};
}

/// Sections 1.1 and 2 of Dósa et al., Part II. An end that is a polynomial stands for its root between 1 and 6/5.
std::vector<PublishedPiece> known_optimum_pieces() {
    const char *epstein = "Epstein 2003", *ng = "Ng, Tan, He and Cheng 2009", *dosa = "Dósa, Speranza and Tuza 2011",
               *part_one = "Dósa et al. 2015, Part I", *part_two = "Dósa et al. 2015, Part II";
    const char *q_e = "36s^4-135s^3+45s^2+60s+10", *q_d = "3s^2(9s^2-s-5)-(3s+1)(5s+5-6s^2)";
    using enum PublishedPiece::Side;
    return {// Epstein's lower bound s(3/4+sqrt(65)/20), from q_e to (1+sqrt(65))/8, is below the later (2s+2)/(2s+1).
            piece(lower, "(3s+1)/(3s)", "1", q_e, epstein),
            piece(upper, "(2s+2)/(2s+1)", "1", "(1+sqrt(65))/8", epstein),
            piece(both, "(2s+2)/(2s+1)", "(1+sqrt(65))/8", "(1+sqrt(17))/4", epstein),
            piece(both, "s", "(1+sqrt(17))/4", "(1+sqrt(3))/2", epstein),
            piece(lower, "(2s+1)/(2s)", "(1+sqrt(3))/2", "(1+sqrt(5))/2", epstein),
            piece(upper, "s", "(1+sqrt(3))/2", "sqrt(2)", epstein),
            piece(upper, "(s+2)/(s+1)", "sqrt(2)", "sqrt(3)", epstein),
            piece(lower, "(s+1)/2", "(1+sqrt(5))/2", "sqrt(3)", epstein),
            piece(both, "(s+2)/(s+1)", "sqrt(3)", nullptr, epstein),

            piece(upper, "(2s+1)/(2s)", "(1+sqrt(3))/2", "(1+sqrt(21))/4", ng),
            piece(upper, "(6s+6)/(4s+5)", "(1+sqrt(21))/4", "(1+sqrt(13))/3", ng),
            piece(upper, "(12s+10)/(9s+7)", "(1+sqrt(13))/3", "(5+sqrt(241))/12", ng),
            piece(upper, "(2s+3)/(s+3)", "(5+sqrt(241))/12", "sqrt(3)", ng),
            piece(lower, "(3s+5)/(2s+4)", "sqrt(2)", "sqrt(21)/3", ng),
            piece(lower, "(3s+3)/(3s+1)", "sqrt(21)/3", "(5+sqrt(193))/12", ng),
            piece(lower, "(4s+2)/(2s+3)", "(5+sqrt(193))/12", "(7+sqrt(145))/12", ng),
            piece(lower, "(5s+2)/(4s+1)", "(7+sqrt(145))/12", "(9+sqrt(193))/14", ng),  // the survey prints 19 for 12
            piece(lower, "(7s+4)/(7s)", "(9+sqrt(193))/14", "5/3", ng),
            piece(lower, "(7s+4)/(4s+5)", "5/3", "(5+sqrt(73))/8", ng),

            piece(lower, "(8s+5)/(5s+5)", "(5+sqrt(205))/18", "(1+sqrt(31))/6", dosa),
            piece(lower, "(2s+2)/(2s+1)", "(1+sqrt(31))/6", "(1+sqrt(17))/4", dosa),
            piece(upper, "(3s+1)/(3s)", "1", q_d, dosa),
            piece(upper, "(7s+6)/(4s+6)", q_d, "(1+sqrt(145))/12", dosa),

            piece(lower, "(6s+6)/(4s+5)", "(1+sqrt(21))/4", "(3+sqrt(73))/8", part_one),
            piece(lower, "(12s+10)/(9s+7)", "5/3", "(13+sqrt(1429))/30", part_one),
            piece(lower, "(18s+16)/(16s+7)", "(13+sqrt(1429))/30", "(30+7sqrt(186))/74", part_one),
            piece(lower, "(8s+7)/(3s+10)", "(30+7sqrt(186))/74", "(31+sqrt(8305))/72", part_one),
            piece(lower, "(12s+10)/(9s+7)", "(31+sqrt(8305))/72", "(4+sqrt(133))/9", part_one),

            piece(upper, "(12s+10)/(9s+7)", "(5+sqrt(241))/12", "(4+sqrt(133))/9", part_two),
            piece(upper, "(s+1)/2", "(4+sqrt(133))/9", "sqrt(3)", part_two)};
}

std::vector<PublishedPiece> online_pieces() {
    const char* source = "Cho and Sahni 1980; Epstein, Noga, Seiden, Sgall and Woeginger 2001";
    return {piece(PublishedSide::both, "(2s+1)/(s+1)", "1", "(1+sqrt(5))/2", source),
            piece(PublishedSide::both, "(s+1)/s", "(1+sqrt(5))/2", nullptr, source)};
}

PublishedBounds for_two_machines(ModelSpec model, const Number& speed) {
    PublishedBounds best;
    const Algebraic at(speed);
    for (const PublishedPiece& entry : published_pieces(model)) {
        if (at < entry.from || (entry.to && at > *entry.to)) continue;
        const PublishedBound bound{entry.ratio.at(speed), entry.ratio.str(), entry.source};
        if (entry.side != PublishedSide::upper && (!best.lower || bound.ratio > best.lower->ratio)) best.lower = bound;
        if (entry.side != PublishedSide::lower && (!best.upper || bound.ratio < best.upper->ratio)) best.upper = bound;
    }
    return best;
}

PublishedBound constant_bound(const char* ratio, const char* source) { return {Number::parse(ratio), "", source}; }

PublishedBounds for_bin_stretching(int machines) {
    if (machines == 3)
        return {constant_bound("41/30", "Böhm, README of binstretch, 2023"),
                constant_bound("11/8", "Böhm, Sgall, van Stee and Veselý 2017")};
    return {machines <= 5    ? constant_bound("19/14", "Böhm and Simon, as listed in the README of binstretch, 2023")
            : machines <= 8  ? constant_bound("15/11", "Lhomme, Romane, Catusse and Brauner 2022")
            : machines <= 12 ? constant_bound("19/14", "Böhm, README of binstretch, 2023, marked there as unverified")
                             : constant_bound("4/3", "Azar and Regev 2001"),
            machines <= 6 ? constant_bound(std::array{"31/22", "23/16", "19/13"}.at(machines - 4), "Lieskovský 2022")
                          : constant_bound("3/2", "Böhm, Sgall, van Stee and Veselý 2017")};
}

PublishedBounds for_known_sum(int machines) {
    if (machines > 3) return {};
    const PublishedBound two = constant_bound("4/3", "Kellerer, Kotov, Speranza and Tuza 1997");
    const char* three = "Angelelli, Speranza and Tuza 2007";
    if (machines == 2) return {two, two};
    return {constant_bound("1+(sqrt(129)-9)/6", three), constant_bound("27/19", three)};
}

/// Greedy's guarantee, which is optimal in two regions of the speeds 1, s and s·t.
PublishedBounds for_three_related(const Machines& machines) {
    const Number &s = machines.speed(1), &st = machines.fastest(), t = st / s, bend = 5 + 2 * t - 6 * t * t;
    const PublishedBound greedy{
        std::min({(1 + s + 2 * st) / (s + st), (1 + s) / st + 1, (1 + s + 3 * st) / (1 + s + st)}), "",
        "Cai and Yang 2012"};
    const bool optimal = (bend.sign() > 0 && s * bend >= 3 * t) || st * (t - 1) >= 1 + s;
    return {optimal ? std::optional(greedy) : std::nullopt, greedy};
}

PublishedBounds for_online(const Machines& machines) {
    const char* survey = "as listed, with rounding, by Megow and Wiese 2013";
    if (!machines.all_equal() && machines.count() == 3) return for_three_related(machines);
    if (!machines.all_equal()) return {std::nullopt, constant_bound("5.828", survey)};
    const int count = machines.count();
    const PublishedBound list_scheduling{2 - Rational(1, count), "", "Graham 1966"};
    if (count == 3) return {constant_bound("5/3", "Faigle, Kern and Turán 1989"), list_scheduling};
    if (count == 4)
        return {constant_bound("sqrt(3)", "Rudin and Chandrasekaran 2003"),
                constant_bound("26/15", "Chen, van Vliet and Woeginger 1994")};
    if (count > 6)
        return {std::nullopt,
                PublishedBound{list_scheduling.ratio, "", "Graham 1966; later, better bounds are not in our table"}};
    // The survey prints the ends of these two intervals in the wrong order.
    constexpr std::array lower{"1.746", "1.773"}, upper{"1.770", "1.8"};
    return {constant_bound(lower.at(count - 5), survey), constant_bound(upper.at(count - 5), survey)};
}

std::string published_line(std::string_view what, const PublishedBound& bound, Rounding rounding) {
    const std::string value = with_decimal(bound.ratio, rounding);
    return fmt::format("Published {}: {}{}{}  [{}]", what, bound.formula, bound.formula.empty() ? "" : " = ", value,
                       bound.source);
}

Json published_json(const std::optional<PublishedBound>& bound) {
    if (!bound) return {};
    return Json::object({{"ratio", bound->ratio.str()},
                         {"formula", bound->formula.empty() ? Json() : Json(bound->formula)},
                         {"source", bound->source}});
}

}  // namespace

const std::vector<PublishedPiece>& published_pieces(ModelSpec model) {
    static const std::vector<PublishedPiece> known = known_optimum_pieces(), online = online_pieces(), none;
    switch (model.base()) {
        case Model::known_opt:
            return known;
        case Model::online:
            return online;
        case Model::known_sum:
            break;
    }
    return none;
}

PublishedBounds published_bounds(const Problem& problem) {
    const Machines& machines = problem.machines;
    if (machines.count() == 1) return {};
    if (machines.count() == 2 && !published_pieces(problem.spec()).empty())
        return for_two_machines(problem.spec(), machines.fastest());
    switch (problem.spec().base()) {
        case Model::known_opt:
            return machines.all_equal() ? for_bin_stretching(machines.count()) : PublishedBounds();
        case Model::online:
            return for_online(machines);
        case Model::known_sum:
            break;
    }
    return machines.all_equal() ? for_known_sum(machines.count()) : PublishedBounds();
}

std::string PublishedBounds::text() const {
    if (lower && upper && lower->ratio == upper->ratio) {
        PublishedBound both = *lower;
        if (upper->source != lower->source) both.source.append("; ").append(upper->source);
        return published_line("optimal ratio", both, Rounding::nearest);
    }
    std::string lines = lower ? published_line("lower bound", *lower, Rounding::down) : "";
    if (upper) lines.append(lower ? "\n" : "").append(published_line("upper bound", *upper, Rounding::up));
    return lines;
}

Json PublishedBounds::to_json() const {
    return Json::object({{"lower", published_json(lower)}, {"upper", published_json(upper)}});
}

Signs against_published(ModelSpec model, const RationalFunction& ratio, const Algebraic& from, const Algebraic& to) {
    // Between neighbouring cuts, each piece either applies or does not, and stays on one side of `ratio`.
    std::vector<Algebraic> cuts{from, to};
    for (const PublishedPiece& entry : published_pieces(model)) {
        const Algebraic start = std::max(from, entry.from), end = std::min(to, entry.to.value_or(to));
        if (entry.side == PublishedSide::upper || start > end) continue;
        cuts.insert(cuts.end(), {start, end});
        for (Algebraic& root : Algebraic::roots((ratio - entry.ratio).numerator(), start, end))
            cuts.push_back(std::move(root));
    }
    std::ranges::sort(cuts);
    cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
    Signs signs;
    const auto look_at = [&](const Algebraic& speed) {
        std::optional<int> least;
        for (const PublishedPiece& entry : published_pieces(model))
            if (entry.side != PublishedSide::upper && entry.from <= speed && speed <= entry.to.value_or(speed))
                least = std::min(least.value_or(1), speed.sign_of((ratio - entry.ratio).sign_polynomial()));
        if (least) (*least < 0 ? signs.negative : *least > 0 ? signs.positive : signs.zero) = true;
    };
    for (std::size_t k = 1; k < cuts.size(); ++k) {
        look_at(rational_between(cuts[k - 1], cuts[k]));
        if (k + 1 < cuts.size()) look_at(cuts[k]);
    }
    return signs;
}

}  // namespace stretchproof
