// The one JSON form of each result. The program prints it under --json, and the Python module builds its classes from
// it. docs/commands/ lists the keys. Exact numbers are strings, and machines are numbered from 1.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "stretchproof/bound_folder.hpp"
#include "stretchproof/published.hpp"
#include "stretchproof/request.hpp"

namespace stretchproof {

/// Writes results as JSON. Beside a result, it takes whatever part of the question the result does not repeat.
class ResultJson {
  public:
    /// `full` adds what --json leaves to the sentences and the files: claims in words, plots, long lists, certificates.
    enum class Detail { brief, full };
    explicit ResultJson(Detail detail = Detail::brief) : full_(detail == Detail::full) {}

    Json of(const ProofResult& result, bool lower, const Problem& problem, const Number& ratio, int grid,
            const ProofOptions& options);
    /// `folder` is where it was saved, or null.
    Json of(const Bracket& result, const Problem& problem, const BoundFolder* folder);
    Json of(const RangeResult& result) const;
    Json of(const SweptSpeed& result) const;
    /// `speeds` is how many were asked for.
    Json of(const SweepResult& result, std::size_t speeds) const;
    Json of(const Verification& result) const;
    /// The jobs, their machines and their rules are in the full form only.
    Json of(const Schedule& result, const Problem& problem, const std::vector<Number>& jobs = {}) const;
    Json of(const AttackResult& result, const Algorithm& algorithm, const std::optional<Number>& claim) const;
    Json of(const CertifyResult& result, const CertifyOptions& options);
    Json of(const PolishResult& result, const PolishOptions& options);
    Json of(const MapsResult& result, const Problem& problem, const MapsOptions& options);
    Json of(const ExperimentResult& result, const ExperimentOptions& options) const;
    Json of(const BenchResult& result) const;
    Json of(const PublishedBounds& bounds) const;
    static Json of(const Packing& packing);
    Json of(const CertificateClaim& claim) const;
    static Json of(const std::vector<AdversaryNode>& nodes);
    static Json of(const std::vector<FormulaNode>& nodes);
    static Json of(const std::vector<MapPair>& pairs);

    /// Certificates may be large, so the full form holds only their places in this list: "certificate_index",
    /// "lower_certificate_index" and so on.
    std::vector<std::string> certificates;

  private:
    bool full_;

    Json attach(const std::optional<Certificate>& certificate);
    Json of(const Problem& problem) const;
    Json of(const SpeedInterval& speeds) const;
    Json of(const Witness& witness, const Problem& problem) const;
    Json findings(const CertifyResult::Part& part, const CertifyResult& result, const CertifyOptions& options) const;
};

}  // namespace stretchproof
