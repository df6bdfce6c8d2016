// Checks a formula certificate for its whole interval: every condition is the sign of one polynomial in s.
#include "check/formula.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "check/model_terms.hpp"
#include "math/interval.hpp"

namespace stretchproof {
namespace {

class FormulaChecker {
  public:
    /// With `full`, the machine that does not end the sand gets all of its amount, and otherwise none.
    FormulaChecker(const FormulaCertificate& certificate, bool full, const Budget& budget)
        : file_(certificate),
          full_(full),
          terms_(terms_of(certificate.model)),
          budget_(budget),
          parents_(certificate.nodes.size(), -1),
          loads_(certificate.nodes.size()) {
        for (const RationalFunction& speed : file_.speeds()) speeds_.push_back(speed.numerator());
    }

    void run() {
        if (file_.fixed_speeds.front() != 1 || !std::ranges::is_sorted(file_.fixed_speeds))
            throw Invalid("the speeds must start with 1 and ascend");
        if (file_.from < file_.fixed_speeds.back()) throw Invalid("the interval starts below a fixed speed");
        if (file_.to && *file_.to < file_.from) throw Invalid("the interval is empty");
        if (file_.nodes.empty()) throw Invalid("there are no nodes");
        ratio_bottom_ = made_positive(file_.ratio.denominator(), "the ratio");
        ratio_top_ = file_.ratio.numerator() * (ratio_bottom_ / file_.ratio.denominator());
        clear_denominators();
        loads_[0].resize(speeds_.size());
        for (node_ = 0; node_ < std::ssize(file_.nodes); ++node_) check_node();
    }

  private:
    static constexpr std::size_t most_bits = 4 * RationalFunction::most_bits;

    Signs signs(const Polynomial& polynomial) const {
        budget_.check();
        if (polynomial.bits() > most_bits)
            throw TooLarge(fmt::format("a sum of formulas has a coefficient past the limit of {} bits", most_bits));
        const auto [known, is_new] = signs_.try_emplace(polynomial.coefficients());
        if (is_new) known->second = Interval::closed(file_.from, file_.to).signs(polynomial);
        return known->second;
    }

    Polynomial made_positive(const Polynomial& denominator, std::string_view owner) const {
        const Signs found = signs(denominator);
        if (found.zero) throw Invalid(fmt::format("{} has a pole in the interval", owner));
        return found.negative ? -denominator : denominator;
    }

    /// From here on, sizes are multiplied by unit_, which is positive on the whole interval.
    void clear_denominators() {
        const auto include = [&](const RationalFunction& size) {
            budget_.check();
            unit_ *= size.denominator() / gcd(unit_, size.denominator());
            if (unit_.degree() > FormulaCertificate::most_degree)
                throw TooLarge(fmt::format("the jobs' common denominator is past the limit of degree {}",
                                           FormulaCertificate::most_degree));
        };
        for (const FormulaCertificate::Node& node : file_.nodes) {
            include(node.job);
            if (node.job_at_full) include(*node.job_at_full);
            std::ranges::for_each(node.sand, include);
        }
        unit_ = made_positive(unit_, "a job");
    }

    void require(bool condition, std::string_view otherwise) const {
        if (!condition) throw Invalid(fmt::format("node {}: {}", node_, otherwise));
    }

    void check_node() {
        const FormulaCertificate::Node& node = file_.nodes[node_];
        const std::vector<Polynomial> loads = std::move(loads_[node_]);
        require(!loads.empty(), "no earlier node leads to it");
        require(node.next.size() == speeds_.size(), "one successor for each machine is needed");
        const bool after_sand = follows_sand();
        require(after_sand || !node.job_at_full, "job_at_full has a meaning only after sand");
        jobs_.push_back(size_of(full_ ? node.job_at_full.value_or(node.job) : node.job));
        if (!node.sand.empty()) return check_sand(loads, after_sand);
        // With a known optimum, a packing of the last node on a path is also one of every earlier node.
        const bool last = std::ranges::max(node.next) == FormulaCertificate::reached;
        if (last && terms_.optimum_is_one()) {
            const std::vector<Polynomial> packed = packed_loads();
            for (std::size_t k = 0; k < packed.size(); ++k)
                require(!signs(speeds_[k] * unit_ - packed[k]).negative,
                        fmt::format("the packing overfills machine {} for some s", k + 1));
        }
        // Sand fills any gap of a packing, so only the total counts.
        if (last && terms_.fixed_unit && (after_sand || !terms_.optimum_is_one())) {
            Polynomial to_come = -jobs_.back();
            for (std::size_t i = 0; i < speeds_.size(); ++i) to_come += speeds_[i] * unit_ - loads[i];
            require(!signs(to_come).negative, "the jobs add up to more than the total speed for some s");
        }
        for (std::size_t i = 0; i < speeds_.size(); ++i) {
            const int child = node.next[i];
            if (child == FormulaCertificate::reached) {
                require(reaches_ratio(i, loads[i] + jobs_.back()),
                        fmt::format("machine {} stays below the ratio for some s", i + 1));
                continue;
            }
            const std::size_t first = std::ranges::find(node.next, child) - node.next.begin();
            if (first < i && speeds_[first] == speeds_[i] && loads[first] == loads[i])
                continue;  // the same up to names
            pass_on(child, loads)[i] += jobs_.back();
        }
    }

    /// Sizes in between the two ends of the sand are linear in the other machine's share, and so is every condition.
    void check_sand(const std::vector<Polynomial>& loads, bool after_sand) {
        const FormulaCertificate::Node& node = file_.nodes[node_];
        require(speeds_.size() == 2 && terms_.optimum_is_one(), "sand is for two machines with known optimum");
        require(!after_sand, "a path may have only one node of sand");
        for (const int i : {0, 1}) {
            std::vector<Polynomial>& next = pass_on(node.next[i], loads);
            next[i] += size_of(node.sand[i]);
            if (full_) next[1 - i] += size_of(node.sand[1 - i]);
        }
    }

    Polynomial size_of(const RationalFunction& formula) const {
        Polynomial size = formula.numerator() * (unit_ / formula.denominator());
        require(!signs(size).negative, "the job is negative for some s");
        return size;
    }

    bool follows_sand() {
        const int parent = parents_[node_];
        after_sand_.push_back(parent >= 0 && (after_sand_[parent] || !file_.nodes[parent].sand.empty()));
        return after_sand_.back();
    }

    /// Makes `child` a successor of the present node, and returns its loads.
    std::vector<Polynomial>& pass_on(int child, const std::vector<Polynomial>& loads) {
        require(child > node_ && child < std::ssize(file_.nodes), "a successor must be a later node");
        require(parents_[child] < 0, fmt::format("node {} is reached a second time", child));
        parents_[child] = node_;
        return loads_[child] = loads;
    }

    std::vector<Polynomial> packed_loads() const {
        const std::vector<int>& packing = file_.nodes[node_].packing;
        std::vector<Polynomial> packed(speeds_.size());
        int at = node_;
        std::size_t left = packing.size();
        for (; at >= 0 && left > 0; at = parents_[at])
            if (file_.nodes[at].sand.empty()) packed[packing[--left]] += jobs_[at];
        if (at == 0 && !file_.nodes[0].sand.empty()) at = -1;
        require(at < 0 && left == 0, "the packing must give one machine for each job on the path");
        return packed;
    }

    bool reaches_ratio(std::size_t machine, const Polynomial& load) const {
        const Polynomial have = load * ratio_bottom_, need = ratio_top_ * speeds_[machine];
        if (terms_.fixed_unit && signs(have - need * unit_).negative) return false;
        if (terms_.optimum_is_one()) return true;
        if (!terms_.fixed_unit && signs(load).zero) return false;  // an instance without jobs shows no ratio
        const std::vector<Polynomial> packed = packed_loads();
        for (std::size_t k = 0; k < packed.size(); ++k)
            if (signs(have * speeds_[k] - need * packed[k]).negative) return false;
        return true;
    }

    const FormulaCertificate& file_;
    bool full_;
    ModelTerms terms_;
    const Budget& budget_;
    std::vector<Polynomial> speeds_, jobs_;
    Polynomial unit_ = 1, ratio_top_, ratio_bottom_;
    std::vector<int> parents_;
    std::vector<bool> after_sand_;
    std::vector<std::vector<Polynomial>> loads_;  // by node, before its job; empty until its parent is checked
    mutable std::map<std::vector<Rational>, Signs> signs_;  // most conditions come up in many branches
    int node_ = 0;
};

}  // namespace

Claim check_formula(const Json& file, const Budget& budget) {
    return check_read_formula(FormulaCertificate::from_json(file, &budget), budget);
}

Claim check_read_formula(const FormulaCertificate& certificate, const Budget& budget) {
    FormulaChecker(certificate, false, budget).run();
    if (certificate.has_sand()) FormulaChecker(certificate, true, budget).run();
    return {certificate.claim(), certificate.ratio.str()};
}

}  // namespace stretchproof
