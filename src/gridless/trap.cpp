#include "gridless/trap.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace stretchproof::gridless {
namespace {

/// Traps with more splits cost more to learn than they save.
constexpr int most_splits = 4;

double work_left(const Situation& situation) { return situation.free[0] + situation.free[1] - 1; }

/// The ranges of splits that a situation has, ascending. They are single points unless the situation has had sand.
std::vector<Span> splits_of(const Situation& situation) {
    const double work = work_left(situation);
    std::vector<Span> splits;
    for (int i = 1; 2 * i <= situation.last(); ++i) {
        const Span span{std::max(work - situation.marks[situation.last() + 1 - i], 0.0),
                        std::min(situation.marks[i], work / 2)};
        if (span.low <= span.high) splits.push_back(span);
    }
    return splits;
}

double value_at(const Row& row, const Values& values, double job) {
    return std::inner_product(values.begin(), values.end(), row.begin(), row[job_column] * job);
}

/// The row with each column replaced by a row of its own.
Row substituted(const Row& row, const std::vector<Row>& columns) {
    Row result{};
    for (std::size_t k = 0; k < columns.size(); ++k)
        for (int j = 0; j <= job_column; ++j) result[j] += row[k] * columns[k][j];
    return result;
}

Row half_row(int splits) {
    Row row{1, -1, -1};
    row[mark_column(splits)] = 2;
    return row;
}

/// Builds the trap of one job from the traps that follow it.
class TrapBuilder {
  public:
    TrapBuilder(const Situation& situation, double job)
        : situation_(situation), job_(job), work_(work_left(situation)), available_(splits_of(situation)) {}

    LossPtr build(const std::array<LossPtr, 2>& next, double nodes) {
        std::array<std::vector<Side>, 2> sides;
        for (const int machine : {0, 1})
            for (int j = 1; next[machine] && j <= next[machine]->trap->splits; ++j)
                sides[machine].push_back(source_of(next[machine]->values[mark_column(j)]));
        const Side largest{std::min(situation_.top(), work_), true};
        if (!next[0] && !next[1]) used_.push_back(split_of(largest.before));
        if (std::ssize(used_) > most_splits || job_ > work_) throw TooIntricate();
        std::ranges::sort(used_);

        Trap trap{static_cast<int>(used_.size()), nodes, {}, {}, {job_row(-1)}, {}};
        if (!next[0] && !next[1]) trap.job_bounds.push_back(negated(row_of(largest)));
        for (const int machine : {0, 1}) add_sequel(trap, machine, next[machine].get(), sides[machine]);
        Values values{1, situation_.free[0], situation_.free[1]};
        std::ranges::copy(used_, &values[mark_column(1)]);
        JobElimination elimination(trap.splits, {half_row(trap.splits)}, {values, values});
        elimination.add_conditions(trap.job_bounds);
        elimination.add_bounds(trap.job_bounds, trap.job_bounds);
        elimination.eliminate();
        trap.rows = elimination.rows();
        trap.box = elimination.box();
        return std::make_shared<const Loss>(Loss{std::make_shared<const Trap>(std::move(trap)), false, values, nodes});
    }

  private:
    /// What one machine of an optimal schedule has left before the job, and whether the job goes there.
    struct Side {
        double before;
        bool gets_job;
    };

    double split_of(double side) const { return std::min(side, work_ - side); }
    static Row negated(Row row) {
        for (auto& coefficient : row) coefficient = -coefficient;
        return row;
    }

    Side source_of(double split_after) {
        const std::array sides{Side{split_after, false}, Side{split_after + job_, true}};
        for (const Side& side : sides)
            if (std::ranges::count(used_, split_of(side.before)) > 0) return side;
        for (const Side& side : sides)
            for (const Span& span : available_)
                if (const double split = split_of(side.before); span.low <= split && split <= span.high) {
                    used_.push_back(split);
                    return side;
                }
        throw TooIntricate();
    }

    /// What the side has left after the job.
    Row row_of(const Side& side) const {
        const bool smaller = split_of(side.before) == side.before;
        Row row = smaller ? Row{} : Row{-1, 1, 1};
        row[mark_column(1) + (std::ranges::find(used_, split_of(side.before)) - used_.begin())] = smaller ? 1 : -1;
        row[job_column] = side.gets_job ? -1 : 0;
        return row;
    }

    void add_sequel(Trap& trap, int machine, const Loss* loss, const std::vector<Side>& sides) const {
        std::vector<Row> values{{1}, {0, 1}, {0, 0, 1}};
        values[free_column(machine)][job_column] = -1;
        if (loss == nullptr) return trap.job_bounds.push_back(values[free_column(machine)]);
        if (loss->swapped) std::swap(values[free_column(0)], values[free_column(1)]);
        for (const Side& side : sides) values.push_back(row_of(side));
        std::vector<Row> rows = loss->trap->rows;
        rows.push_back(half_row(loss->trap->splits));
        for (int j = 1; j <= loss->trap->splits; ++j) {
            rows.emplace_back()[mark_column(j)] = -1;
            if (j > 1) rows.back()[mark_column(j - 1)] = 1;
        }
        for (const Row& row : rows) trap.job_bounds.push_back(substituted(row, values));
        trap.sequels[machine] = {loss->trap, loss->swapped, std::move(values)};
    }

    const Situation& situation_;
    double job_, work_;
    std::vector<Span> available_;
    std::vector<double> used_;
};

/// Chooses splits of a situation for a trap, one after another.
class SplitChoice {
  public:
    SplitChoice(const Trap& trap, const std::vector<Span>& available, Values& values)
        : trap_(trap), available_(available), values_(values) {}

    bool choose(int split) {
        if (split > trap_.splits) return true;
        if (--steps_ < 0) return false;
        const int column = mark_column(split);
        const double previous = split > 1 ? values_[column - 1] : 0;
        Span allowed{std::max(previous, trap_.box.least[column]),
                     std::min(available_.back().high, trap_.box.most[column])};
        for (const Row& row : trap_.rows) {
            double rest = 0;  // with the later splits at their most favourable
            for (int k = 0; k < column; ++k) rest += row[k] * values_[k];
            for (int k = column + 1; k <= mark_column(trap_.splits); ++k)
                rest += row[k] * (row[k] > 0 ? std::max({previous, available_[0].low, trap_.box.least[k]})
                                             : std::min(available_.back().high, trap_.box.most[k]));
            allowed.narrow(rest, row[column]);
            if (allowed.low > allowed.high + slop) return false;
        }
        for (const Span& span : available_) {
            const double low = std::max(span.low, allowed.low - slop), high = std::min(span.high, allowed.high + slop);
            if (low > high) continue;
            values_[column] = snapped((low + high) / 2);
            if (choose(split + 1)) return true;
        }
        return false;
    }

  private:
    const Trap& trap_;
    const std::vector<Span>& available_;
    Values& values_;
    int steps_ = 200;
};

}  // namespace

LossPtr learn_loss(const Situation& situation, double job, const std::array<LossPtr, 2>& next) {
    const double nodes = 1 + (next[0] ? next[0]->nodes : 0) + (next[1] ? next[1]->nodes : 0);
    try {
        if (std::ranges::all_of(next, [](const LossPtr& loss) { return !loss || loss->trap; }))
            return TrapBuilder(situation, job).build(next, nodes);
    } catch (const TooIntricate&) {
        // The loss stands for this situation alone.
    }
    return std::make_shared<const Loss>(Loss{.nodes = nodes, .job = job, .next = next});
}

Loss first_step(const Loss& loss) {
    if (!loss.trap) return loss;
    Span jobs{0, HUGE_VAL};
    for (const Row& row : loss.trap->job_bounds)
        if (row[job_column] != 0) jobs.narrow(value_at(row, loss.values, 0), row[job_column]);
    Loss step{.job = std::max((jobs.low + jobs.high) / 2, 0.0)};
    for (const int machine : {0, 1}) {
        const Trap::Sequel& sequel = loss.trap->sequels[machine];
        if (!sequel.trap || step.job > loss.values[free_column(machine)]) continue;
        Loss next{sequel.trap, sequel.swapped != loss.swapped};
        std::ranges::transform(sequel.values, next.values.begin(),
                               [&](const Row& row) { return value_at(row, loss.values, step.job); });
        step.next[loss.swapped ? 1 - machine : machine] = std::make_shared<const Loss>(next);
    }
    return step;
}

void TrapList::add(std::shared_ptr<const Trap> trap) {
    constexpr std::size_t most_traps = 1'000;
    if (traps_.size() == most_traps) traps_.resize(most_traps / 2);
    traps_.push_back(std::move(trap));
}

LossPtr TrapList::find(const Situation& situation) {
    const std::vector<Span> available = splits_of(situation);
    if (available.empty()) return nullptr;
    for (std::size_t k = 0; k < traps_.size(); ++k)
        for (const bool swapped : {false, true}) {
            const Box& box = traps_[k]->box;
            const double first = situation.free[swapped ? 1 : 0], second = situation.free[swapped ? 0 : 1];
            if (first > box.most[1] || second > box.most[2] || first < box.least[1] || second < box.least[2]) continue;
            Values values{1, first, second};
            if (!SplitChoice(*traps_[k], available, values).choose(1)) continue;
            std::swap(traps_[k], traps_[k / 2]);
            return std::make_shared<const Loss>(Loss{traps_[k / 2], swapped, values, traps_[k / 2]->nodes});
        }
    return nullptr;
}

}  // namespace stretchproof::gridless
