// The arithmetic with which an adversary certificate is checked.
//
// Most certificates have rational jobs with a small common denominator, and are checked in whole numbers. The rest are
// checked in general exact numbers, which is slower. Both classes offer the same operations, so the check is written
// once.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "check/fields.hpp"
#include "check/model_terms.hpp"
#include "formats/adversary.hpp"

namespace stretchproof {

/// The most that each machine holds in a packing that the checker keeps.
inline std::vector<Number> offline_capacities(const Problem& problem) {
    std::vector<Number> capacities = problem.machines.speeds();
    for (Number& capacity : capacities) capacity *= terms_of(problem.spec()).longest_packing(problem.machines);
    return capacities;
}

/// Sizes as whole multiples of a common unit. This is the quick way, for nearly every certificate.
class WholeSizes {
  public:
    using Size = std::int64_t;
    using Packing = Packed;

    static std::optional<WholeSizes> make(const AdversaryCertificate& certificate, int grid) {
        constexpr std::int64_t most = std::int64_t{1} << 56;  // sixteen machines and a job stay below 2^63
        const Machines& machines = certificate.problem.machines;
        const std::vector<Number> capacities = offline_capacities(certificate.problem);
        WholeSizes sizes;
        sizes.unit_ = grid;
        for (const auto& node : certificate.nodes) {
            if (!node.job.is_rational() || node.job > capacities.back() || sizes.unit_ > most) return std::nullopt;
            sizes.unit_ *= (node.job.rational() * sizes.unit_).denominator();
        }
        if (capacities.back() * sizes.unit_ > most) return std::nullopt;
        for (const Number& capacity : capacities) sizes.capacity_.push_back(sizes.at_most(capacity));
        const std::optional<Fields> fields = Fields::make(machines, sizes.capacity_);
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
    /// The largest size that is at most `amount`, which must be within the sum of the capacities.
    Size at_most(const Number& amount) const { return (amount * unit_).floor().to_int64(); }
    Number amount(Size size) const { return Rational(size) / unit_; }
    static Packing empty() { return 0; }
    Size load(Packing packing, int machine) const { return fields_.get(packing, machine); }
    Size capacity(int machine) const { return capacity_[machine]; }
    Packing with(Packing packing, int machine, Size load) const { return fields_.with(packing, machine, load); }

    /// Those hints that are packings at all. The unit must be the hints' own.
    void read_hints(const std::vector<int>& flat, std::vector<Packing>& packings) const {
        const std::size_t width = capacity_.size();
        for (std::size_t at = 0; at + width <= flat.size(); at += width)
            if (std::equal(capacity_.begin(), capacity_.end(), &flat[at],
                           [](Size capacity, int load) { return load >= 0 && load <= capacity; }))
                packings.push_back(fields_.pack(&flat[at]));
    }

  private:
    Rational unit_;
    std::vector<Size> capacity_;
    Fields fields_;
};

/// Sizes as they are written, for square roots and for huge denominators.
class ExactSizes {
  public:
    using Size = Number;
    using Packing = std::vector<Number>;

    explicit ExactSizes(const Problem& problem) : capacities_(offline_capacities(problem)) {}

    static Size size(const Number& job) { return job; }
    static Size at_least(const Number& amount) { return amount; }
    static Size at_most(const Number& amount) { return amount; }
    static Number amount(const Size& size) { return size; }
    Packing empty() const { return Packing(capacities_.size()); }
    static const Size& load(const Packing& packing, int machine) { return packing[machine]; }
    const Size& capacity(int machine) const { return capacities_[machine]; }
    Packing with(Packing packing, int machine, const Size& load) const {
        packing[machine] = load;
        for (; machine > 0 && capacity(machine) == capacity(machine - 1) && packing[machine - 1] < load; --machine)
            std::swap(packing[machine - 1], packing[machine]);
        return packing;
    }

  private:
    std::vector<Number> capacities_;
};

}  // namespace stretchproof
