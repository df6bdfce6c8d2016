// The folder in which a sweep keeps its results and certificates, and from which it resumes. docs/formats/sweep.md
// describes the files.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ranges/envelope.hpp"
#include "ranges/speed_result.hpp"

namespace stretchproof {

/// One thread at a time may use it. A speed's result is written after its certificates, and every file whole or not
/// at all, so a kill at any moment loses no finished speed.
class SweepFolder {
  public:
    /// Creates the folder, or reads what it holds and checks every certificate again. Throws InputError if it cannot be
    /// written or is for another model, and Stopped.
    SweepFolder(std::string folder, ModelSpec model, const Budget& budget, const CheckProgress& progress = {});

    /// Those of `speeds` whose results do not satisfy `options` yet.
    std::vector<Number> pending(const std::vector<Number>& speeds, const SweepOptions& options) const;
    /// What is known at this speed, for bracket_speed().
    SpeedMessage task(const Number& speed) const;
    /// Keeps the better of the old and the new bound on each side, and returns the outcome.
    const SpeedResult& record(const SpeedMessage& message);

    /// The same for a checked strategy that was found without a grid.
    void record(const AdversaryCertificate& strategy);

    /// Writes the envelope's certificates, in place of those of an earlier run.
    void record(const Envelope& envelope) const;

    /// All that the folder holds, from any run.
    const std::map<Number, SpeedResult>& results() const { return results_; }
    /// The lower bounds' certificates; fewer once the budget is spent.
    std::vector<AdversaryCertificate> strategies(const Budget& budget) const;
    /// The new names of files that were in a certificate's place and were not found to be one.
    const std::vector<std::string>& kept() const { return kept_; }
    ModelSpec model() const { return model_; }
    std::string path(std::string_view name) const;
    /// `name` is "lower.json", "upper.json" or "result.json". Relative to the folder.
    static std::string file_of(const Number& speed, std::string_view name);
    /// The same for a formula of the envelope.
    static std::string formula_file(int index);

  private:
    std::optional<SpeedResult> load(const std::string& file, const Budget& budget) const;

    std::string path_;
    ModelSpec model_;
    std::map<Number, SpeedResult> results_;
    std::vector<std::string> kept_;
};

}  // namespace stretchproof
