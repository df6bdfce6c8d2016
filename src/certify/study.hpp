// All that the certifier learns about a rule file at one speed, and how far each result extends to other speeds.
#pragma once

#include <cstdint>
#include <list>
#include <memory>
#include <optional>

#include "certify/certify.hpp"
#include "certify/lemmas.hpp"
#include "math/narrowing_interval.hpp"

namespace stretchproof::certifier {

/// A proof that the rules keep a goal, as a piece of a certificate.
struct Guarantee {
    Goal goal;
    Interval speeds;
    std::shared_ptr<const Json> piece;  // without its speeds
};

/// Job lists at each of some speeds, and one of them at one speed.
struct Evidence {
    /// How they stand to the ratio. A job that finds no rule counts as exceeding it.
    enum class Kind { exceeds, reaches, approaches };

    Kind kind;
    Quantity ratio;
    Interval speeds;
    Number speed;
    PackedList list;
};

/// Each method throws Stopped. `effort` is counted in steps, so no result depends on the clock.
class Study {
  public:
    /// `values` hold on `speeds`, and `speed` is one of those. Throws TooLarge.
    Study(const Rules& rules, RuleValues values, Interval speeds, const Number& speed, const Budget& budget);

    const Number& speed() const { return system_.speed(); }
    /// Nothing if the effort did not suffice, or the goal is now refuted.
    std::optional<Guarantee> prove(const Goal& goal, std::int64_t effort);
    bool refutes(const Goal& goal) const { return reached_.refutes(goal); }
    /// Whether some job finds no rule. That refutes every goal.
    bool is_stuck() const { return reached_.stuck().has_value(); }
    /// No machine can get more than all jobs, so this goal fails only if some job finds no rule.
    Goal loosest_goal() const;
    /// The goal must be refuted.
    Evidence refutation(const Goal& goal) const;

    /// Brings lower() and upper() closer together. It ends early once `question` is answered either way.
    void narrow(std::int64_t effort, const std::optional<Goal>& question = std::nullopt);
    /// Bounds on the rules' own ratio.
    const std::optional<Evidence>& lower() const { return lower_; }
    const std::optional<Guarantee>& upper() const { return upper_; }
    bool is_exact() const { return lower_ && upper_ && lower_->ratio == upper_->goal.ratio; }
    /// Whether they are within 1/10^9 of each other. An endless family of ever worse lists may bring them that close.
    bool is_narrow() const;
    /// Whether some list has the ratio lower(), if that is exact.
    Attained attained() const;
    /// Gives the two bounds their first values, where they have none.
    void bound_roughly(std::int64_t effort);

  private:
    bool lower_attained() const { return lower_ && lower_->kind == Evidence::Kind::reaches; }
    Induction& induction_for(const Goal& goal, bool rounding);
    void raise_lower();
    void refine_lower(std::int64_t effort);
    bool try_upper(const Goal& goal, std::int64_t effort);

    Interval speeds_;
    const Budget& budget_;
    RuleSystem system_;
    Reached reached_;
    std::int64_t lists_ = 0;         // random ones so far
    std::list<Induction> attempts_;  // the latest first
    std::optional<Evidence> lower_;
    std::optional<Guarantee> upper_;
};

}  // namespace stretchproof::certifier
