#include "ranges/sweep_folder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "base/file_output.hpp"
#include "base/text_input.hpp"
#include "bound/proof_file.hpp"
#include "ranges/driver.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

/// Takes the ratio from the certificate, which after a kill can be newer than the result.
void confirm_side(std::optional<SpeedResult::Side>& bound, const std::string& file, const Problem& problem, Side side,
                  const Budget& budget) {
    if (!bound) return;
    const std::optional<ProofFile::Proof> proof = ProofFile(file, problem, side, budget).held();
    budget.check();
    if (proof) bound->ratio = proof->ratio;
    if (!proof) bound.reset();
}

}  // namespace

SweepFolder::SweepFolder(std::string folder, ModelSpec model, const Budget& budget, const CheckProgress& progress)
    : path_(std::move(folder)), model_(model) {
    if (path_.empty()) throw InputError("the output path is empty");
    make_folder(path("speeds"));
    for (const char* name : {"sweep.csv", "sweep.svg", "speeds/result.json"}) require_writable(path(name));
    std::error_code ignored;
    const std::vector<std::filesystem::directory_entry> entries(
        std::filesystem::directory_iterator(path("speeds"), ignored), {});
    std::vector<std::optional<SpeedResult>> found(entries.size());
    check_each(entries.size(), budget, progress,
               [&](std::size_t k) { found[k] = load(entries[k].path() / "result.json", budget); });
    for (const std::optional<SpeedResult>& result : found)
        if (result) results_.emplace(result->speed(), *result);
}

/// A damaged result, or a bound that its certificate does not prove, counts as not yet computed.
std::optional<SpeedResult> SweepFolder::load(const std::string& file, const Budget& budget) const {
    std::optional<SpeedResult> result;
    try {
        result = SpeedResult::from_json(Json::parse(read_text(file, 1 << 20)));
    } catch (const InputError&) {
        return std::nullopt;
    }
    const Problem& problem = result->problem;
    if (problem.spec() != model_ || problem.machines.count() != 2)
        throw InputError(fmt::format("{} holds a sweep for {}; choose another folder", path_, problem.str()));
    confirm_side(result->lower, path(file_of(result->speed(), "lower.json")), problem, Side::lower, budget);
    confirm_side(result->upper, path(file_of(result->speed(), "upper.json")), problem, Side::upper, budget);
    return result;
}

std::vector<Number> SweepFolder::pending(const std::vector<Number>& speeds, const SweepOptions& options) const {
    std::vector<Number> rest = speeds;
    std::erase_if(
        rest, [&](const Number& speed) { return results_.contains(speed) && results_.at(speed).satisfies(options); });
    return rest;
}

SpeedMessage SweepFolder::task(const Number& speed) const {
    if (!results_.contains(speed)) return {{Problem::of(Machines::pair(speed), model_)}};
    const SpeedResult& result = results_.at(speed);
    return {result, result.lower ? read_text(path(file_of(speed, "lower.json"))) : "",
            result.upper ? read_text(path(file_of(speed, "upper.json"))) : ""};
}

const SpeedResult& SweepFolder::record(const SpeedMessage& message) {
    const SpeedResult& fresh = message.result;
    const Number& speed = fresh.speed();
    SpeedResult kept = results_.contains(speed) ? results_.at(speed) : SpeedResult{fresh.problem};
    make_folder(path(file_of(speed, "")));
    const auto save = [&](const char* name, const std::string& text, bool replaces_worse) {
        if (replaces_worse) return write_file(path(file_of(speed, name)), text);
        if (const std::optional<std::string> file = write_and_keep(path(file_of(speed, name)), text))
            kept_.push_back(*file);
    };
    if (fresh.lower && (!kept.lower || fresh.lower->ratio > kept.lower->ratio)) {
        save("lower.json", message.lower, kept.lower.has_value());
        kept.lower = fresh.lower;
    }
    if (fresh.upper && (!kept.upper || fresh.upper->ratio < kept.upper->ratio)) {
        save("upper.json", message.upper, kept.upper.has_value());
        kept.upper = fresh.upper;
    }
    kept.progress = fresh.progress;
    if (fresh.whole_grid > 0) kept.whole_grid = fresh.whole_grid;
    kept.stopped = fresh.stopped;
    write_file(path(file_of(speed, "result.json")), kept.to_json().dump_lines());
    return results_.insert_or_assign(speed, std::move(kept)).first->second;
}

void SweepFolder::record(const AdversaryCertificate& strategy) {
    SpeedResult result = results_.at(strategy.problem.machines.fastest());
    result.lower = {strategy.ratio, 0};
    result.upper.reset();
    record(SpeedMessage{result, strategy.to_json().dump_lines()});
}

void SweepFolder::record(const Envelope& envelope) const {
    make_folder(path("formulas"));
    int index = 0;
    for (const ArcPtr& formula : envelope.formulas) write_file(path(formula_file(index++)), formula->text);
    for (std::error_code ignored; std::filesystem::remove(path(formula_file(index)), ignored);) ++index;
}

std::vector<AdversaryCertificate> SweepFolder::strategies(const Budget& budget) const {
    std::vector<AdversaryCertificate> found;
    for (const auto& [speed, result] : results_)
        if (result.lower && !budget.spent())
            found.push_back(
                AdversaryCertificate::from_json(Json::parse(read_text(path(file_of(speed, "lower.json"))))));
    return found;
}

std::string SweepFolder::path(std::string_view name) const { return fmt::format("{}/{}", path_, name); }

std::string SweepFolder::file_of(const Number& speed, std::string_view name) {
    std::string folder = speed.str();
    std::ranges::replace(folder, '/', '_');
    std::erase_if(folder, [](char c) { return c == '(' || c == ')' || c == '*'; });
    return fmt::format("speeds/s{}/{}", folder, name);
}

std::string SweepFolder::formula_file(int index) { return fmt::format("formulas/{:03}.json", index + 1); }

}  // namespace stretchproof
