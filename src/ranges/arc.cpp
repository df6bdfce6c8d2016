#include "ranges/arc.hpp"

#include "check/formula.hpp"
#include "check/own_proof.hpp"
#include "math/narrowing_interval.hpp"

namespace stretchproof {
namespace {

ArcPtr checked_lower_arc(std::string text, const Budget& budget, std::optional<TunedTree> tree) {
    const FormulaCertificate formula = FormulaCertificate::from_json(Json::parse(text, &budget), &budget);
    if (formula.fixed_speeds.size() != 1) throw InputError("it is not for two machines");
    std::string claim = check_read_formula(formula, budget).sentence;
    if (!tree && formula.model == Model::known_opt && !formula.has_sand()) tree = tree_of(formula);
    return std::make_shared<const Arc>(Arc{{formula.from, formula.to},
                                           Side::lower,
                                           formula.ratio,
                                           std::move(claim),
                                           std::move(text),
                                           formula.nodes.size(),
                                           std::move(tree)});
}

/// An arc of our own is read as a file would be, so that no file is written that could not be read again.
template <class Read>
ArcPtr own_arc(const Read& read) {
    try {
        return require_own_proof(read);
    } catch (const TooLarge&) {
        return nullptr;
    }
}

}  // namespace

ArcPtr read_lower_arc(std::string text, const Budget& budget) { return checked_lower_arc(std::move(text), budget, {}); }

ArcPtr lower_arc(const std::optional<FormulaCertificate>& formula, const Budget& budget,
                 std::optional<TunedTree> tree) {
    if (!formula) return nullptr;
    return own_arc([&] { return checked_lower_arc(formula->to_json().dump_lines(), budget, std::move(tree)); });
}

ArcPtr ArcBook::upper_arc(const Start& start, const Budget& budget, gridless::LessonPtr root) {
    check(start, budget);
    Arc arc{{start.from, start.to}, Side::upper, start.ratio, start.claim()};
    arc.start = start;
    arc.root = std::move(root);
    return std::make_shared<const Arc>(std::move(arc));
}

ArcPtr ArcBook::upper_arc(const gridless::LessonPtr& root, const Number& speed, const Budget& budget) {
    const std::optional<RationalFunction> ratio = least_ratio(*root, speed);
    if (!ratio) return nullptr;
    NarrowingInterval interval(Interval::from_on(1), speed);
    // The ratio must stay strictly above 1, so the interval must stop short of a pole of this.
    interval.require(1 / (*ratio - 1));
    interval.require(*ratio);
    for (const gridless::StartRow& row : start_rows(*root)) interval.require(-(*ratio * row.by_ratio + row.rest));
    if (interval.to() == interval.from()) return nullptr;
    LessonsCertificate found = certificate_of(root);
    found.starts = {{*ratio, interval.from(), interval.to(), found.starts[0].lesson}};
    return own_arc([&] {
        const LessonsCertificate file = LessonsCertificate::from_json(found.to_json(), &budget);
        Start start = file.starts[0];
        start.lesson = add(file.lessons)[start.lesson];
        return upper_arc(start, budget, root);
    });
}

std::string ArcBook::text_of(const Arc& arc) const {
    return arc.side == Side::lower ? arc.text : certificate({arc.start}, false).to_json().dump_lines();
}

gridless::LessonPtr ArcBook::root_of(const Arc& arc, const Budget& budget) {
    if (arc.side == Side::lower || arc.root) return arc.root;
    const std::scoped_lock lock(recalling_);
    for (const int index : under({arc.start.lesson})) {
        budget.check();
        gridless::recall_lesson(lesson(index), index, recalled_);
    }
    return recalled_.at(arc.start.lesson);
}

std::vector<ArcPtr> trivial_arcs(ArcBook& book) {
    const Budget budget({.threads = 1});
    const FormulaCertificate::Node largest{
        RationalFunction::variable(), {FormulaCertificate::reached, FormulaCertificate::reached}, {1}};
    return {lower_arc(FormulaCertificate{Model::known_opt, {1}, 1, 1, std::nullopt, {largest}}, budget),
            book.upper_arc(gridless::first_lessons()[0], 1, budget)};
}

}  // namespace stretchproof
