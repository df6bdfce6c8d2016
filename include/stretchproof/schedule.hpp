// Running an algorithm on real job sizes, exactly.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "stretchproof/algorithm.hpp"
#include "stretchproof/jobs.hpp"
#include "stretchproof/limits.hpp"

namespace stretchproof {

struct AlgorithmOptions {
    /// Needed unless the algorithm is a map, which carries its own machines and model; these must then agree with it.
    std::optional<Machines> machines{};
    std::optional<Model> model{};
    /// For a rule file: its `r`, as a number or an expression in s, in place of the file's own.
    std::string ratio{};
    Limits limits{};
};

/// "safe-set", "greedy", or the path of a rule file or an algorithm map. Here and in every other call that names an
/// algorithm, a string that has a line break and is no file's name is the text of such a file. Throws InputError,
/// TooLarge or Stopped.
std::unique_ptr<Algorithm> load_algorithm(const std::string& name_or_path, const AlgorithmOptions& options = {});

/// Places jobs one at a time, in memory that does not grow with their number. It must not outlive the algorithm.
class Scheduler {
  public:
    /// `optimum` is the offline makespan of the whole list, and `total` the sum of its sizes. The known-opt model needs
    /// the first, the known-sum model the second, and the online model neither. Greedy needs neither in any model.
    explicit Scheduler(const Algorithm& algorithm, std::optional<Number> optimum = std::nullopt,
                       std::optional<Number> total = std::nullopt);

    /// The index of the job's machine, or nothing if the algorithm has no rule for it. A job of size 0 goes to machine
    /// 0 without the algorithm seeing it. Throws InputError, naming the job, if the size is negative, or if it or the
    /// total is too large for what was announced; the job is then not placed.
    std::optional<int> place(const Number& size);
    /// Throws InputError, naming a job, if the jobs offered so far cannot be packed within the optimum. It looks at
    /// the 10,000 largest, or at the 16 largest where that search is past its limit.
    void require_packable(const Limits& limits = {}) const;

    /// Names the rule that placed the last job.
    std::string rule() const;
    std::size_t placed() const { return placed_; }
    const std::vector<Number>& loads() const { return loads_; }
    Number makespan() const;

  private:
    struct Job {
        Number size;
        std::size_t index;
    };
    void require_possible(const Number& size, const Number& total) const;
    void remember(const Number& size);

    Machines machines_;
    std::unique_ptr<Run> run_;
    std::optional<Number> optimum_, announced_total_;
    Number scale_ = 1, most_size_, most_total_, total_;
    std::vector<Number> loads_;
    std::size_t placed_ = 0;
    bool last_was_empty_ = false;
    std::vector<Job> largest_;
    Number forgotten_;  // no job that is missing from largest_ is larger than this
};

/// The first `jobs` jobs of a list.
struct Prefix {
    std::size_t jobs = 0;
    Number makespan, optimum, ratio;
};

struct Schedule {
    bool complete = true;            ///< if not, no rule applied to the job at index machines.size()
    std::vector<int> machines;       ///< by job
    std::vector<std::string> rules;  ///< by job, if asked for
    std::vector<Number> loads;       ///< by machine
    Number makespan;
    /// The optimum of the whole list, and makespan / optimum. Unless the algorithm needs it, both are missing where the
    /// optimum is past the limit of the search for it. An incomplete schedule has no ratio.
    std::optional<Number> optimum, ratio;
    /// In the online model, unless the optimum was given or the search is past its limit: the prefix of worst ratio.
    std::optional<Prefix> worst_prefix;
    /// Where a complete schedule has no optimum: what is proved about it.
    std::optional<Number> optimum_lower{}, optimum_upper{};
};

struct ScheduleOptions {
    std::optional<Number> optimum{};  ///< computed if missing
    bool rules = false;
    Limits limits{};
};

/// Runs the algorithm on the whole list. Throws as Scheduler does and, if the algorithm needs the optimum, as
/// offline_optimum().
Schedule schedule(const Algorithm& algorithm, std::span<const Number> sizes, const ScheduleOptions& options = {});

}  // namespace stretchproof
