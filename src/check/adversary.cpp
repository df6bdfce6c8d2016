// Checks an adversary certificate by playing it: each node knows its online loads and the offline packings that all
// paths to it have in common.
#include "formats/adversary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/parallel.hpp"
#include "check/check.hpp"
#include "check/offline_sizes.hpp"
#include "stretchproof/text.hpp"

namespace stretchproof {
namespace {

template <class Sizes>
class Playthrough {
  public:
    /// Follows the online loads through all nodes.
    Playthrough(const AdversaryCertificate& certificate, const Sizes& sizes, const Budget& budget)
        : certificate_(certificate),
          nodes_(certificate.nodes),
          machines_(certificate.problem.machines),
          count_(machines_.count()),
          terms_(terms_of(certificate.problem.spec())),
          sizes_(sizes),
          budget_(budget),
          reached_(nodes_.size()),
          most_total_(sizes.at_most(machines_.total_speed())),
          jobs_(nodes_.size()),
          loads_(nodes_.size() * count_) {
        for (int i = 0; i < count_; ++i) {
            as_previous_.push_back(i > 0 && machines_.speed(i) == machines_.speed(i - 1));
            losing_.push_back(
                sizes.at_least(certificate.ratio * terms_.longest_packing(machines_) * machines_.speed(i)));
        }
        reached_[0] = 1;
        Scratch scratch;
        for (std::size_t node = 0; node < nodes_.size(); ++node)
            if (reached_[node] != 0) pass_loads_on(node, scratch.moved);
    }

    /// Gives each node the packings that all paths to it have in common.
    void check_in_full() {
        Scratch scratch;
        std::vector<bool> entered(nodes_.size());
        std::vector<std::vector<Packing>> packings(nodes_.size());
        packings[0] = {sizes_.empty()};
        for (std::size_t node = 0; node < nodes_.size(); ++node) {
            if (reached_[node] == 0) continue;
            pack_offline(packings[node], jobs_[node], scratch.after);
            play(node, scratch, [&](int child) {
                if (!entered[child]) packings[child] = scratch.after;
                entered[child] = true;
                std::erase_if(packings[child], [&](const Packing& packing) { return !scratch.has(packing); });
            });
            packings[node] = std::vector<Packing>();
        }
    }

    /// Gives each node the packings of its hint, and requires every parent to provide them. Nodes are then independent.
    void check_by_hints() {
        constexpr std::size_t batch = 256;
        const int threads = nodes_.size() < 8 * batch ? 1 : budget_.threads();
        parallel_for(threads, (nodes_.size() + batch - 1) / batch, [&](std::size_t index, int /*worker*/) {
            Scratch scratch;
            std::vector<int> numbers;
            std::vector<Packing> packings;
            const auto read_hint = [&](std::size_t node) {
                certificate_.hints.read(node, numbers);
                packings.assign(node == 0 ? 1 : 0, sizes_.empty());
                if (node > 0) sizes_.read_hints(numbers, packings);
            };
            for (std::size_t node = index * batch; node < std::min(nodes_.size(), (index + 1) * batch); ++node) {
                if (reached_[node] == 0) continue;
                read_hint(node);
                pack_offline(packings, jobs_[node], scratch.after);
                play(node, scratch, [&](int child) {
                    read_hint(child);
                    for (const Packing& packing : packings)
                        if (!scratch.has(packing)) fail(child, "a hint is no packing of the jobs");
                });
            }
        });
    }

  private:
    using Size = typename Sizes::Size;
    using Packing = typename Sizes::Packing;

    struct Scratch {
        std::vector<Size> moved;        // the online loads after the placement in hand
        std::vector<Packing> after;     // the packings after the job in hand, sorted
        std::optional<Number> optimum;  // the best of them
        bool has(const Packing& packing) const { return std::ranges::binary_search(after, packing); }
    };

    [[noreturn]] static void fail(std::size_t node, std::string_view why) {
        throw Invalid(fmt::format("node {}: {}", node, why));
    }

    /// Whether this machine's branch is that of the machine before it.
    bool repeats(std::size_t node, int i) const {
        return as_previous_[i] && nodes_[node].next[i] == nodes_[node].next[i - 1] &&
               loads_[node * count_ + i] == loads_[node * count_ + i - 1];
    }

    void place(std::size_t node, int machine, std::vector<Size>& moved) const {
        moved.assign(loads_.begin() + node * count_, loads_.begin() + (node + 1) * count_);
        moved[machine] += jobs_[node];
        for (int i = machine; as_previous_[i] && moved[i - 1] < moved[i]; --i) std::swap(moved[i - 1], moved[i]);
    }

    void pass_loads_on(std::size_t node, std::vector<Size>& moved) {
        budget_.check();
        if (nodes_[node].job.sign() <= 0) fail(node, "the job is not positive");
        if (std::ssize(nodes_[node].next) != count_) fail(node, "it needs one successor for each machine");
        jobs_[node] = sizes_.size(nodes_[node].job);
        // Loads thus stay within the total speed, where no sum overflows.
        Size spare = most_total_ - jobs_[node];
        for (int i = 0; i < count_; ++i) spare -= loads_[node * count_ + i];
        if (spare < 0) fail(node, too_much());
        for (int i = 0; i < count_; ++i) {
            if (nodes_[node].next[i] == AdversaryCertificate::reached || repeats(node, i)) continue;
            const std::size_t child = nodes_[node].next[i];
            if (child <= node || child >= nodes_.size()) fail(node, "a successor must be a later node");
            place(node, i, moved);
            const auto loads = loads_.begin() + child * count_;
            if (std::exchange(reached_[child], 1) == 0) std::ranges::copy(moved, loads);
            if (!std::equal(moved.begin(), moved.end(), loads)) fail(child, "it is reached with two different loads");
        }
    }

    /// `scratch.after` holds the node's packings with its job.
    template <class Enter>
    void play(std::size_t node, Scratch& scratch, const Enter& enter) const {
        if (scratch.after.empty()) fail(node, too_much());
        scratch.optimum.reset();
        for (int i = 0; i < count_; ++i) {
            if (repeats(node, i)) continue;
            if (const int child = nodes_[node].next[i]; child != AdversaryCertificate::reached) {
                enter(child);
                continue;
            }
            place(node, i, scratch.moved);
            if (!reaches_ratio(scratch)) fail(node, fmt::format("the job on machine {} stays below the ratio", i + 1));
        }
    }

    void pack_offline(const std::vector<Packing>& before, const Size& job, std::vector<Packing>& after) const {
        after.clear();
        for (const Packing& packing : before) {
            budget_.check();
            for (int i = 0; i < count_; ++i) {
                if (as_previous_[i] && sizes_.load(packing, i) == sizes_.load(packing, i - 1)) continue;
                if (const Size load = sizes_.load(packing, i) + job; load <= sizes_.capacity(i))
                    after.push_back(sizes_.with(packing, i, load));
            }
        }
        std::ranges::sort(after, [&](const Packing& a, const Packing& b) {
            budget_.check();
            return a < b;
        });
        after.erase(std::unique(after.begin(), after.end()), after.end());
    }

    bool reaches_ratio(Scratch& scratch) const {
        for (int i = 0; i < count_; ++i)
            if (scratch.moved[i] >= losing_[i]) return true;
        if (terms_.optimum_is_one()) return false;
        if (!scratch.optimum)
            for (const Packing& packing : scratch.after) {
                budget_.check();
                const Number time = makespan([&](int i) { return sizes_.load(packing, i); });
                scratch.optimum = std::min(scratch.optimum.value_or(time), time);
            }
        const Number final_optimum = std::max<Number>(*scratch.optimum, terms_.fixed_unit ? 1 : 0);
        return makespan([&](int i) { return scratch.moved[i]; }) >= certificate_.ratio * final_optimum;
    }

    template <class LoadOf>
    Number makespan(const LoadOf& load_of) const {
        Number latest;
        for (int i = 0; i < count_; ++i)
            if (!as_previous_[i]) latest = std::max(latest, sizes_.amount(load_of(i)) / machines_.speed(i));
        return latest;
    }

    std::string_view too_much() const {
        return terms_.packs_within_one ? "the jobs do not fit offline within makespan 1"
                                       : "the jobs add up to more than the total speed";
    }

    const AdversaryCertificate& certificate_;
    const std::vector<AdversaryCertificate::Node>& nodes_;
    const Machines& machines_;
    int count_;
    ModelTerms terms_;
    const Sizes& sizes_;
    const Budget& budget_;
    std::vector<char> as_previous_, reached_;
    Size most_total_;
    std::vector<Size> losing_;  // the load that shows the ratio against every packing
    std::vector<Size> jobs_;    // by node
    std::vector<Size> loads_;   // by node and machine
};

bool holds_by_hints(const AdversaryCertificate& certificate, const Budget& budget) {
    if (certificate.hint_grid <= 0 || certificate.hints.size() != certificate.nodes.size()) return false;
    const std::optional<WholeSizes> sizes = WholeSizes::make(certificate, certificate.hint_grid);
    if (!sizes || sizes->unit() != certificate.hint_grid) return false;
    try {
        Playthrough(certificate, *sizes, budget).check_by_hints();
        return true;
    } catch (const Invalid&) {
        return false;  // it may be the hints that are wrong
    }
}

}  // namespace

Claim check_adversary(const AdversaryCertificate& certificate, const Budget& budget) {
    if (certificate.nodes.empty()) throw Invalid("there are no nodes");
    std::int64_t radicand =
        std::max(certificate.ratio.radicand(), certificate.problem.machines.total_speed().radicand());
    for (const auto& node : certificate.nodes) radicand = std::max(radicand, node.job.radicand());
    const auto has_other_root = [&](const Number& x) { return !x.is_rational() && x.radicand() != radicand; };
    if (has_other_root(certificate.ratio) ||
        std::ranges::any_of(certificate.problem.machines.speeds(), has_other_root) ||
        std::ranges::any_of(certificate.nodes, has_other_root, &AdversaryCertificate::Node::job))
        throw Invalid("the speeds, the jobs and the ratio have two different square roots");
    if (!holds_by_hints(certificate, budget)) {
        if (const std::optional<WholeSizes> sizes = WholeSizes::make(certificate, 1)) {
            Playthrough(certificate, *sizes, budget).check_in_full();
        } else {
            const ExactSizes exact(certificate.problem);
            Playthrough(certificate, exact, budget).check_in_full();
        }
    }
    return {lower_bound_claim(certificate.problem, certificate.ratio), certificate.ratio.str()};
}

}  // namespace stretchproof
