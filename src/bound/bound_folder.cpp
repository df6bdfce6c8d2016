#include "stretchproof/bound_folder.hpp"

#include <filesystem>
#include <utility>

#include "base/file_output.hpp"
#include "bound/proof_file.hpp"

namespace stretchproof {

/// One side of the bracket, and its file.
class BoundFile {
  public:
    BoundFile(const std::filesystem::path& path, const Problem& problem, Side side, const Budget& budget)
        : file_(path, problem, side, budget) {
        require_writable(file_.path());
    }

    std::optional<Bound> earlier() {
        std::optional<ProofFile::Proof> proof = file_.best_earlier();
        if (!proof) return std::nullopt;
        source_ = proof->path;
        first_ = proof->ratio;
        return Bound{proof->ratio, proof->grid, Certificate::from_text(std::move(proof->text))};
    }

    void save_progress(const std::optional<Bound>& bound) {
        if (bound && std::exchange(last_, bound->ratio) != bound->ratio)
            file_.save_if_better(bound->certificate.text(), bound->ratio);
    }

    void save(const std::optional<Bound>& bound) {
        if (bound) file_.save(bound->certificate.text(), bound->ratio);
    }

    BoundFolder::File state() const { return {file_.path(), first_, source_, file_.kept(), file_.notes()}; }

  private:
    ProofFile file_;
    std::string source_;  // of the bound from which the search started
    std::optional<Number> first_, last_;
};

struct BoundFolder::Sides {
    Sides(const std::filesystem::path& folder, const Problem& problem, const Limits& limits)
        : budget(limits),
          lower(folder / "lower.json", problem, Side::lower, budget),
          upper(folder / "upper.json", problem, Side::upper, budget) {}

    Budget budget;
    BoundFile lower, upper;
};

BoundFolder::BoundFolder(const std::optional<std::string>& folder, const Problem& problem, const Limits& limits) {
    if (folder) make_folder(*folder);
    sides_ = std::make_unique<Sides>(folder.value_or(""), problem, limits);
}

BoundFolder::~BoundFolder() = default;

Bracket BoundFolder::earlier() { return {sides_->lower.earlier(), sides_->upper.earlier(), ""}; }

void BoundFolder::save_progress(const Bracket& so_far) {
    sides_->lower.save_progress(so_far.lower);
    sides_->upper.save_progress(so_far.upper);
}

void BoundFolder::save(const Bracket& result) {
    sides_->lower.save(result.lower);
    sides_->upper.save(result.upper);
}

BoundFolder::File BoundFolder::lower() const { return sides_->lower.state(); }
BoundFolder::File BoundFolder::upper() const { return sides_->upper.state(); }

}  // namespace stretchproof
