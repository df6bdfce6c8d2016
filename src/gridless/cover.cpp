#include "gridless/cover.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace stretchproof::gridless {
namespace {

/// How far below the edge of the cover the next link is looked for.
constexpr double hair = 1e-9;

/// Calls `visit(value, by_job, by_free)` for each of the link's rows, as rows_of() lists them. `value` is the row's at
/// this situation with a job of size 0, and the others are its coefficients.
template <class Visit>
void for_each_row(const Link& link, const Situation& situation, const Visit& visit) {
    const Marks& z = situation.marks;
    const int count = link.lesson->marks, n = situation.last(), first = link.swapped ? 1 : 0;
    if (link.sources[count] < n) visit(z[n - link.sources[count]], -1, std::array{0, 0});
    std::array<double, most_marks + 1> kept{}, rise{};
    std::array<int, most_marks> forks{};
    int fork_count = 0;
    for (int j = 1; j <= count; ++j) {
        kept[j] = z[link.sources[j]];
        rise[j] = z[n - link.sources[count - j]] - kept[j];
        if (n - link.sources[count - j] > link.sources[j]) forks[fork_count++] = j;
    }
    std::array<double, 1 << most_marks> values;  // NOLINT: filled before use
    std::array<int, 1 << most_marks> slopes;     // NOLINT
    for (const Row& row : link.lesson->rows) {
        const std::array by_free{row[free_column(first)], row[free_column(1 - first)]};
        values[0] = row[unit_column] + by_free[0] * situation.free[0] + by_free[1] * situation.free[1];
        for (int j = 1; j <= count; ++j) values[0] += row[mark_column(j)] * kept[j];
        slopes[0] = -by_free[link.machine];
        int size = 1;
        for (int f = 0; f < fork_count; ++f) {
            const int weight = row[mark_column(forks[f])];
            if (weight == 0) continue;
            for (int k = 0; k < size; ++k) {
                values[size + k] = values[k] + weight * rise[forks[f]];
                slopes[size + k] = slopes[k] - weight;
            }
            size *= 2;
        }
        for (int k = 0; k < size; ++k) visit(values[k], slopes[k], by_free);
    }
}

/// The jobs that the link answers.
Span span_of(const Link& link, const Situation& situation) {
    Span span{-situation.top(), 2 * situation.top()};
    for_each_row(link, situation, [&](double value, int by_job, auto /*by_free*/) { span.narrow(value, by_job); });
    return span;
}

/// By machine: the amounts of sand after which the link reaches down to 0, and above which it answers already.
std::array<Span, 2> sand_for(const Link& link, const Situation& situation, double least) {
    std::array amounts{Span{least, situation.free[0]}, Span{least, situation.free[1]}};
    for_each_row(link, situation, [&](double value, int by_job, auto by_free) {
        if (by_job <= 0)
            for (const int i : {0, 1}) amounts[i].narrow(value, -by_free[i]);
    });
    return amounts;
}

}  // namespace

bool Cover::look_up(double job, LessonIndex& index, bool all) {
    thread_local std::vector<Notch> notches;
    notches_after(situation_.marks, job, notches);
    std::vector<Link> links;
    for (const int machine : {0, 1}) {
        std::array free = situation_.free;
        if ((free[machine] -= job) >= 0 && (all || links.empty())) index.find(free, notches, machine, all, links);
    }
    for (const Link& link : links) add({link, span_of(link, situation_)});
    return !links.empty();
}

void Cover::add(const Answer& answer) {
    const auto outdoes = [](const Answer& a, const Answer& b) {
        return a.link.machine == b.link.machine && a.link.lesson->marks <= b.link.lesson->marks &&
               a.span.low <= b.span.low + slop && a.span.high >= b.span.high - slop;
    };
    if (std::ranges::any_of(answers_, [&](const Answer& held) { return outdoes(held, answer); })) return;
    std::erase_if(answers_, [&](const Answer& held) { return outdoes(answer, held); });
    const auto below = [&](const Answer& held) { return held.span.high < answer.span.high; };
    answers_.insert(std::ranges::find_if(answers_, below), answer);
    changed_ = true;
    edge_ = reach_from(edge_);
}

/// How far down the answers so far lead from `edge`.
double Cover::reach_from(double edge) const {
    for (const Answer& answer : answers_)
        if (answer.span.high >= edge - slop) edge = std::min(edge, answer.span.low);
    return edge;
}

std::optional<Chain> Cover::extend(LessonIndex& index) {
    // Most situations have a hole, and any answers will do to find it.
    for (double before = HUGE_VAL; edge_ > slop && edge_ < before;) {
        before = edge_;
        look_up(edge_ - std::min(hair, edge_ / 2), index, false);
    }
    if (skipped_ || !changed_ || edge_ >= situation_.top()) return std::nullopt;
    const double lowest = std::max(edge_, 0.0) + hair;
    look_up(lowest, index);
    changed_ = false;
    if (std::ranges::all_of(answers_,
                            [&](const Answer& answer) { return answer.span.low > lowest || endings(answer).empty(); }))
        return std::nullopt;
    // There may be a chain, so now it pays to know all answers.
    while (searched_ > lowest) {
        const double job = searched_ - hair;
        look_up(job, index);
        searched_ = job;
        for (const Answer& answer : answers_)
            if (answer.span.high >= job) searched_ = std::min(searched_, answer.span.low);
    }
    changed_ = false;
    return best_chain();
}

void Cover::skip_hole() {
    edge_ = reach_from(hole().low);
    skipped_ = true;
}

/// The ways in which sand lets a chain end with this answer, as chains that have no links yet.
std::vector<Chain> Cover::endings(const Answer& answer) const {
    std::vector<Chain> chains;
    if (answer.span.high < edge_ - slop) return chains;
    const std::array amounts = sand_for(answer.link, situation_, std::max(answer.span.low, 0.0));
    for (const int machine : {answer.link.machine, 1 - answer.link.machine})
        if (amounts[machine].low <= amounts[machine].high + slop) chains.push_back({{}, machine, amounts[machine].low});
    return chains;
}

Span Cover::hole() const {
    const auto below =
        std::ranges::find_if(answers_, [&](const Answer& held) { return held.span.high < edge_ - slop; });
    return {below == answers_.end() ? 0 : std::max(below->span.high, 0.0), edge_};
}

/// The cheapest chain that ends with the answer `last`, and that is also unbroken with the spans `afterwards`.
double Cover::cheapest_path(const std::vector<Span>& afterwards, std::size_t last, std::vector<Link>& links) const {
    const std::size_t count = answers_.size();
    std::vector<double> costs(count, HUGE_VAL);
    std::vector<std::size_t> previous(count, count);
    std::vector<bool> settled(count);
    // Simple lessons make a simple lesson. Wide overlaps only break ties.
    const auto price = [&](std::size_t k) {
        return 1 + 0.3 * answers_[k].link.lesson->marks + 0.05 * answers_[k].link.lesson->rows.size();
    };
    for (std::size_t k = 0; k < count; ++k)
        if (std::min(answers_[k].span.high, afterwards[k].high) >= situation_.top() - slop) costs[k] = price(k);
    for (;;) {
        std::size_t at = last;
        for (std::size_t k = 0; k < count; ++k)
            if (!settled[k] && costs[k] < costs[at]) at = k;
        if (at == last) break;
        settled[at] = true;
        for (std::size_t k = 0; k < count; ++k) {
            const double overlap =
                std::min(answers_[k].span.high - answers_[at].span.low, afterwards[k].high - afterwards[at].low);
            if (settled[k] || !(overlap >= -slop)) continue;
            const double cost = costs[at] + price(k) - 0.01 * std::min(overlap, 1.0);
            if (cost < costs[k]) std::tie(costs[k], previous[k]) = std::pair(cost, at);
        }
    }
    for (std::size_t k = last; k < count; k = previous[k]) links.insert(links.begin(), answers_[k].link);
    return costs[last];
}

std::optional<Chain> Cover::best_chain() const {
    std::optional<Chain> best;
    double least = HUGE_VAL;
    for (std::size_t last = 0; last < answers_.size(); ++last)
        for (Chain& chain : endings(answers_[last])) {
            Situation sanded = situation_;
            sanded.free[chain.sand_machine] -= chain.sand;
            std::vector<Span> afterwards;
            afterwards.reserve(answers_.size());
            for (const Answer& answer : answers_) afterwards.push_back(span_of(answer.link, sanded));
            if (const double cost = cheapest_path(afterwards, last, chain.links); cost < least) {
                least = cost;
                best = std::move(chain);
            }
        }
    return best;
}

}  // namespace stretchproof::gridless
