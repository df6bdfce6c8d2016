// Checks an adversary certificate by playing it: each node knows its online loads and the offline packings that all
// paths to it have in common.
#include "certificate/adversary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "check/check.hpp"
#include "check/fields.hpp"
#include "problem/claims.hpp"

namespace stretchproof {
namespace {

/// Sizes as whole multiples of a common unit. This is the quick way, for nearly every certificate.
class WholeSizes {
  public:
    using Size = std::int64_t;
    using Packing = Packed;

    static std::optional<WholeSizes> make(const AdversaryCertificate& certificate, int grid) {
        constexpr std::int64_t most = std::int64_t{1} << 56;  // sixteen machines and a job stay below 2^63
        const Machines& machines = certificate.problem.machines;
        WholeSizes sizes;
        sizes.unit_ = grid;
        for (const auto& node : certificate.nodes) {
            if (!node.job.is_rational() || node.job > machines.fastest() || sizes.unit_ > most) return std::nullopt;
            sizes.unit_ *= (node.job.rational() * sizes.unit_).denominator();
        }
        if (machines.fastest() * sizes.unit_ > most) return std::nullopt;
        for (const Number& speed : machines.speeds()) sizes.room_.push_back((speed * sizes.unit_).floor().to_int64());
        const std::optional<Fields> fields = Fields::make(machines, sizes.room_);
        if (!fields) return std::nullopt;
        sizes.fields_ = *fields;
        return sizes;
    }

    const Rational& unit() const { return unit_; }
    Size size(const Number& job) const { return (job.rational() * unit_).to_int64(); }
    /// The least size that is at least `amount`, but no more than any load could reach.
    Size at_least(const Number& amount) const {
        return std::clamp<Rational>((amount * unit_).ceil(), 0, INT64_MAX).to_int64();
    }
    Number amount(Size size) const { return Rational(size) / unit_; }
    static Packing empty() { return 0; }
    Size load(Packing packing, int machine) const { return fields_.get(packing, machine); }
    Size room(int machine) const { return room_[machine]; }
    Packing with(Packing packing, int machine, Size load) const { return fields_.with(packing, machine, load); }

    /// Those hints that are packings at all. The unit must be the hints' own.
    void read_hints(const std::vector<int>& flat, std::vector<Packing>& packings) const {
        const std::size_t width = room_.size();
        for (std::size_t at = 0; at + width <= flat.size(); at += width)
            if (std::equal(room_.begin(), room_.end(), &flat[at],
                           [](Size room, int load) { return load >= 0 && load <= room; }))
                packings.push_back(fields_.pack(&flat[at]));
    }

  private:
    Rational unit_;
    std::vector<Size> room_;
    Fields fields_;
};

/// Sizes as they are written, for square roots and for huge denominators.
class ExactSizes {
  public:
    using Size = Number;
    using Packing = std::vector<Number>;

    explicit ExactSizes(const Machines& machines) : machines_(machines) {}

    static Size size(const Number& job) { return job; }
    static Size at_least(const Number& amount) { return amount; }
    static Number amount(const Size& size) { return size; }
    Packing empty() const { return Packing(machines_.count()); }
    static const Size& load(const Packing& packing, int machine) { return packing[machine]; }
    const Size& room(int machine) const { return machines_.speed(machine); }
    Packing with(Packing packing, int machine, const Size& load) const {
        packing[machine] = load;
        for (; machine > 0 && room(machine) == room(machine - 1) && packing[machine - 1] < load; --machine)
            std::swap(packing[machine - 1], packing[machine]);
        return packing;
    }
    static void read_hints(const std::vector<int>& /*flat*/, std::vector<Packing>& /*packings*/) {}

  private:
    const Machines& machines_;
};

template <class Sizes>
class Playthrough {
  public:
    /// With `hinted`, each node keeps only the packings that its hint lists. Fewer packings never help the adversary.
    Playthrough(const AdversaryCertificate& certificate, const Sizes& sizes, bool hinted, const Budget& budget)
        : certificate_(certificate),
          machines_(certificate.problem.machines),
          count_(machines_.count()),
          sizes_(sizes),
          hinted_(hinted),
          budget_(budget),
          reached_(certificate.nodes.size()),
          loads_(certificate.nodes.size() * count_),
          packings_(certificate.nodes.size()) {
        for (int i = 0; i < count_; ++i) {
            as_previous_.push_back(i > 0 && machines_.speed(i) == machines_.speed(i - 1));
            losing_.push_back(sizes.at_least(certificate.ratio * machines_.speed(i)));
        }
    }

    void run() {
        reached_[0] = true;
        packings_[0] = {sizes_.empty()};
        for (std::size_t node = 0; node < reached_.size(); ++node)
            if (reached_[node]) play(node);
    }

  private:
    using Size = typename Sizes::Size;
    using Packing = typename Sizes::Packing;

    [[noreturn]] static void fail(std::size_t node, std::string_view why) {
        throw Invalid(fmt::format("node {}: {}", node, why));
    }

    void play(std::size_t node) {
        const AdversaryCertificate::Node& move = certificate_.nodes[node];
        if (move.job.sign() <= 0) fail(node, "the job is not positive");
        if (std::ssize(move.next) != count_) fail(node, "it needs one successor for each machine");
        const Size job = sizes_.size(move.job);
        pack_offline(std::exchange(packings_[node], {}), job);
        if (after_.empty()) fail(node, "the jobs do not fit offline within makespan 1");
        optimum_.reset();
        for (int i = 0; i < count_; ++i) {
            const auto loads = loads_.begin() + node * count_;
            if (as_previous_[i] && loads[i] == loads[i - 1] && move.next[i] == move.next[i - 1]) continue;
            moved_.assign(loads, loads + count_);
            moved_[i] += job;
            for (int k = i; as_previous_[k] && moved_[k - 1] < moved_[k]; --k) std::swap(moved_[k - 1], moved_[k]);
            if (move.next[i] != AdversaryCertificate::reached) {
                pass_on(node, move.next[i]);
            } else if (!reaches_ratio()) {
                fail(node, fmt::format("the job on machine {} stays below the ratio", i + 1));
            }
        }
    }

    void pack_offline(const std::vector<Packing>& before, const Size& job) {
        after_.clear();
        for (const Packing& packing : before) {
            budget_.check();
            for (int i = 0; i < count_; ++i) {
                if (as_previous_[i] && sizes_.load(packing, i) == sizes_.load(packing, i - 1)) continue;
                if (const Size load = sizes_.load(packing, i) + job; load <= sizes_.room(i))
                    after_.push_back(sizes_.with(packing, i, load));
            }
        }
        if (after_.size() < 10'000) {
            std::ranges::sort(after_);
        } else {
            std::ranges::sort(after_, [&](const Packing& a, const Packing& b) { return budget_.check(), a < b; });
        }
        after_.erase(std::unique(after_.begin(), after_.end()), after_.end());
    }

    void pass_on(std::size_t node, std::size_t child) {
        if (child <= node || child >= reached_.size()) fail(node, "a successor must be a later node");
        const auto loads = loads_.begin() + child * count_;
        std::vector<Packing>& common = packings_[child];
        if (!reached_[child]) {
            reached_[child] = true;
            std::ranges::copy(moved_, loads);
            if (!hinted_) {
                common = after_;
                return;
            }
            sizes_.read_hints(certificate_.hints[child], common);
        }
        if (!std::equal(moved_.begin(), moved_.end(), loads)) fail(child, "it is reached with two different loads");
        std::erase_if(common, [&](const Packing& packing) { return !std::ranges::binary_search(after_, packing); });
    }

    bool reaches_ratio() {
        for (int i = 0; i < count_; ++i)
            if (moved_[i] >= losing_[i]) return true;
        if (certificate_.problem.model == Model::known_opt) return false;
        if (!optimum_)
            for (const Packing& packing : after_) {
                budget_.check();
                const Number time = makespan([&](int i) { return sizes_.load(packing, i); });
                optimum_ = std::min(optimum_.value_or(time), time);
            }
        return makespan([&](int i) { return moved_[i]; }) >= certificate_.ratio * *optimum_;
    }

    template <class LoadOf>
    Number makespan(const LoadOf& load_of) const {
        Number latest;
        for (int i = 0; i < count_; ++i)
            if (!as_previous_[i]) latest = std::max(latest, sizes_.amount(load_of(i)) / machines_.speed(i));
        return latest;
    }

    const AdversaryCertificate& certificate_;
    const Machines& machines_;
    int count_;
    const Sizes& sizes_;
    bool hinted_;
    const Budget& budget_;
    std::vector<char> as_previous_;
    std::vector<Size> losing_;  // the load at which a machine's time is the ratio
    std::vector<bool> reached_;
    std::vector<Size> loads_;                     // by node and machine
    std::vector<std::vector<Packing>> packings_;  // by node
    std::vector<Size> moved_;                     // the online loads after the placement in hand
    std::vector<Packing> after_;                  // the packings after the job in hand, sorted
    std::optional<Number> optimum_;               // the best of them
};

bool holds_by_hints(const AdversaryCertificate& certificate, const Budget& budget) {
    if (certificate.hint_grid <= 0 || certificate.hints.size() != certificate.nodes.size()) return false;
    const std::optional<WholeSizes> sizes = WholeSizes::make(certificate, certificate.hint_grid);
    if (!sizes || sizes->unit() != certificate.hint_grid) return false;
    try {
        Playthrough(certificate, *sizes, true, budget).run();
        return true;
    } catch (const Invalid&) {
        return false;  // it may be the hints that are wrong
    }
}

}  // namespace

Claim check_adversary(const AdversaryCertificate& certificate, const Budget& budget) {
    if (certificate.nodes.empty()) throw Invalid("there are no nodes");
    if (!holds_by_hints(certificate, budget)) {
        if (const std::optional<WholeSizes> sizes = WholeSizes::make(certificate, 1)) {
            Playthrough(certificate, *sizes, false, budget).run();
        } else {
            const ExactSizes exact(certificate.problem.machines);
            Playthrough(certificate, exact, false, budget).run();
        }
    }
    return {lower_bound_claim(certificate.problem, certificate.ratio), certificate.ratio.str()};
}

}  // namespace stretchproof
