#include "ranges/arc.hpp"

#include "check/lessons.hpp"
#include "check/own_proof.hpp"
#include "formats/header.hpp"
#include "gridless/proof.hpp"
#include "trees/sand.hpp"
#include "trees/speed_interval.hpp"
#include "trees/tree_formula.hpp"

namespace stretchproof {
namespace {

ArcPtr checked_arc(const FormulaCertificate& formula, std::string text, const Budget& budget) {
    check_formula(formula.to_json(), budget);
    return std::make_shared<const Arc>(Arc{Side::lower, formula.ratio, formula.from, formula.to, std::move(text),
                                           formula.has_sand() ? std::nullopt : std::optional(tree_of(formula))});
}

Arc checked_arc(const LessonsCertificate& lessons, std::string text, const Budget& budget) {
    check_lessons(lessons, budget);
    return {Side::upper, lessons.ratio, lessons.from, lessons.to, std::move(text)};
}

ArcPtr lower_arc(const std::optional<FormulaCertificate>& formula, const Budget& budget) {
    if (!formula || formula->to == formula->from) return nullptr;
    try {
        return require_own_proof([&] { return checked_arc(*formula, formula->to_json().dump_lines(), budget); });
    } catch (const TooLarge&) {
        return nullptr;  // past the format's limits
    }
}

ArcPtr upper_arc(const gridless::LessonPtr& root, const Number& speed, const Budget& budget) {
    const std::optional<RationalFunction> ratio = least_ratio(*root, speed);
    if (!ratio) return nullptr;
    NarrowingInterval interval(speed, 1);
    // The ratio must stay strictly above 1, so the interval must stop short of a pole of this.
    interval.require(1 / (*ratio - 1), {});
    interval.require(*ratio, {});
    for (const gridless::StartRow& row : start_rows(*root)) interval.require(-(*ratio * row.by_ratio + row.rest), {});
    if (interval.to() == interval.from()) return nullptr;
    LessonsCertificate lessons = certificate_of(root);
    lessons.ratio = *ratio;
    lessons.from = interval.from();
    lessons.to = interval.to();
    Arc arc = require_own_proof([&] { return checked_arc(lessons, lessons.to_json().dump_lines(), budget); });
    arc.root = root;
    return std::make_shared<const Arc>(std::move(arc));
}

}  // namespace

ArcPtr read_arc(std::string text, const Budget& budget) {
    const Json file = Json::parse(text, &budget);
    if (format_of(file) == FormulaCertificate::format) {
        const FormulaCertificate formula = FormulaCertificate::from_json(file, &budget);
        if (formula.model == Model::known_opt && formula.fixed_speeds.size() == 1)
            return checked_arc(formula, std::move(text), budget);
    } else if (const LessonsCertificate lessons = LessonsCertificate::from_json(file, &budget); !lessons.single) {
        Arc arc = checked_arc(lessons, std::move(text), budget);
        arc.root = gridless::root_of(lessons);
        return std::make_shared<const Arc>(std::move(arc));
    }
    throw InputError("it is not for a range of speeds of two machines with known optimum");
}

ArcPtr arc_of(const SpeedBracket& bracket, Side side, const Budget& budget) {
    if (side == Side::upper) return upper_arc(bracket.root(), bracket.speed(), budget);
    if (bracket.tree() == nullptr) return nullptr;
    return lower_arc(formula_of(*bracket.tree(), {1, bracket.speed()}, budget), budget);
}

ArcPtr sand_arc(const TunedTree& tree, const Number& speed, double to_beat, const Budget& budget) {
    return lower_arc(with_sand(tree, speed, to_beat, budget), budget);
}

ArcPtr trivial_arc(Side side) {
    const Budget budget({.threads = 1});
    if (side == Side::upper) return upper_arc(gridless::first_lessons()[0], 1, budget);
    const FormulaCertificate::Node largest{
        RationalFunction::variable(), {FormulaCertificate::reached, FormulaCertificate::reached}, {1}};
    return lower_arc(FormulaCertificate{Model::known_opt, {1}, 1, 1, std::nullopt, {largest}}, budget);
}

}  // namespace stretchproof
