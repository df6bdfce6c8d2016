// The walk that writes and reads a strategy (docs/formats/outline.md#an-adversary). It goes depth first, and knows the
// loads. So it needs no word on a move that loses outright, nor on one to loads that no node has had yet.
#include "outline/strategy.hpp"

#include <fmt/core.h>

#include <bit>

#include "grid/game/level_index.hpp"
#include "problem/model.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

class StrategyWalk {
  public:
    /// Without a `source`, it reads.
    StrategyWalk(const AdversaryCertificate* source, std::size_t most_nodes, const Game& game, Coder& coder,
                 const Budget& budget)
        : source_(source),
          most_nodes_(most_nodes),
          game_(game),
          index_(game.symmetry, game.limits),
          may_end_early_(!rules_of(game.problem.spec()).optimum_is_one()),
          coder_(coder),
          budget_(budget),
          latest_(std::bit_ceil(most_nodes + most_nodes / 2 + 2), none),
          numbers_(source != nullptr ? most_nodes : 0, none) {
        nodes_.reserve(most_nodes);
    }

    Strategy run() {
        visit(0, {}, {});
        if (source_ == nullptr)
            for (const Node& node : nodes_) read_.jobs.push_back(node.job);
        return std::move(read_);
    }

  private:
    static constexpr int none = AdversaryCertificate::reached;
    struct Node {
        LevelsId levels_id;
        int earlier;  // the node before it with the same loads
        int job;
    };
    /// How the walk came to a node.
    struct Past {
        int depth = 0, job = 0, job_before = 0;
        int sibling = 0;          // the job after the move that was walked before this one, from the same node
        Coder::Context jobs = 0;  // the same for every order of the jobs
    };

    [[noreturn]] void fail(std::string_view why) const {
        throw InputError(fmt::format("node {} of the outline: {}", nodes_.size(), why));
    }

    /// The latest node with these loads, in a hash table.
    int& latest(LevelsId levels_id) {
        for (std::size_t slot = Coder::mix(levels_id);; ++slot)
            if (int& node = latest_[slot & (latest_.size() - 1)]; node == none || nodes_[node].levels_id == levels_id)
                return node;
    }

    int job_at(int from, const Position& at, const Past& past, int earlier) {
        const auto mix = [](auto... numbers) { return Coder::mix(numbers...); };
        int job = 0;
        if (source_ != nullptr) {
            const Rational units = source_->nodes[from].job.rational() * game_.grid;
            if (units.denominator() == 1 && units > 0 && units <= game_.most_volume)
                job = static_cast<int>(units.to_int64());
        }
        const int m = game_.machines(), first = at.levels[0], second = at.levels[std::min(1, m - 1)];
        const int last = at.levels[m - 1], before_last = at.levels[std::max(m - 2, 0)];
        const int as_before = earlier == none ? 0 : nodes_[earlier].job;
        job =
            coder_.number(0, job,
                          {mix(past.job, past.job_before), mix(past.job, past.sibling), mix(past.jobs),
                           mix(past.jobs, last, before_last), mix(past.jobs, first, past.sibling), mix(last, as_before),
                           mix(before_last, past.job), mix(last, before_last, at.volume), mix(first, second, past.job),
                           mix(at.levels[std::max(m - 3, 0)], before_last, past.sibling)});
        if (job < 1 || job > game_.largest_job(at)) fail("the job is not positive, or too large");
        return job;
    }

    /// `from` is the node of the source. Returns the number of the new node.
    int visit(int from, const Position& at, const Past& past) {
        budget_.check();
        if (nodes_.size() == most_nodes_) fail("there are more nodes than the file states");
        if (past.depth == Strategy::deepest)
            throw TooLarge(fmt::format("a line of play is past the limit of {} jobs for an outline", past.depth));
        const int m = game_.machines(), node = static_cast<int>(nodes_.size());
        const LevelsId levels_id = index_.id_of(at.levels);
        int& slot = latest(levels_id);
        const int job = job_at(from, at, past, slot);
        nodes_.push_back({levels_id, std::exchange(slot, node), job});
        if (source_ == nullptr) read_.next.resize(read_.next.size() + m, none);
        if (source_ != nullptr) numbers_[from] = node;
        if (source_ != nullptr && std::ssize(source_->nodes[from].next) != m) fail("it needs a move for each machine");

        Past after{past.depth + 1, job, past.job, 0, past.jobs + Coder::mix(job)};
        for (int machine = 0, child = none; machine < m; ++machine) {
            if (!game_.symmetry.repeats(at.levels, machine)) {
                const Landing landing{at.levels[machine] + job, at.volume + job};
                child = landing.level > game_.limits[machine]
                            ? none
                            : move(source_ != nullptr ? source_->nodes[from].next[machine] : none,
                                   game_.after(at, machine, landing), landing.level, after);
                if (child != none) after.sibling = nodes_[child].job;
            }
            if (source_ == nullptr) read_.next[static_cast<std::size_t>(node) * m + machine] = child;
        }
        return node;
    }

    /// The node after a move that does not lose outright, or `none` if the play ends all the same.
    int move(int to, const Position& at, int level, const Past& past) {
        if (source_ != nullptr && (to == none ? !may_end_early_ : to < 0 || to >= std::ssize(numbers_)))
            fail("a move leads to no node");
        if (may_end_early_ && coder_.number(1, to == none ? 1 : 0,
                                            {Coder::mix(level, past.jobs), Coder::mix(level, at.volume),
                                             Coder::mix(level, past.job), Coder::mix(level)}) != 0)
            return none;
        const int newest = latest(index_.id_of(at.levels));
        int choice = 0;  // a new node, or how many steps back among those with these loads
        if (source_ != nullptr && numbers_[to] != none) {
            int node = newest;
            for (choice = 1; node != none && node != numbers_[to]; ++choice) node = nodes_[node].earlier;
            if (node == none) fail("a node is reached with two different loads");
        }
        if (newest != none) {
            const int earlier = nodes_[newest].earlier, its_job = nodes_[newest].job;
            const int other_job = earlier == none ? 0 : nodes_[earlier].job;
            choice = coder_.number(2, choice,
                                   {Coder::mix(past.jobs, newest), Coder::mix(its_job, other_job, past.job),
                                    Coder::mix(past.depth, earlier == none), Coder::mix(past.jobs, its_job, other_job),
                                    Coder::mix(newest, last_choice_), Coder::mix(its_job, other_job, past.sibling)});
            last_choice_ = choice;
        }
        if (choice == 0) return visit(to, at, past);
        int node = newest;
        while (--choice > 0 && node != none) node = nodes_[node].earlier;
        if (node == none) fail("a move leads to no node");
        return node;
    }

    const AdversaryCertificate* source_;
    std::size_t most_nodes_;
    const Game& game_;
    LevelIndex index_;
    bool may_end_early_;
    Coder& coder_;
    const Budget& budget_;
    std::vector<Node> nodes_;
    std::vector<int> latest_;
    std::vector<int> numbers_;  // by node of the source
    int last_choice_ = 0;
    Strategy read_;
};

}  // namespace

void write_strategy(const AdversaryCertificate& certificate, const Game& game, Coder& coder, const Budget& budget) {
    StrategyWalk(&certificate, certificate.nodes.size(), game, coder, budget).run();
}

Strategy read_strategy(std::size_t most_nodes, const Game& game, Coder& coder, const Budget& budget) {
    return StrategyWalk(nullptr, most_nodes, game, coder, budget).run();
}

}  // namespace stretchproof
