#include "ranges/range_search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>
#include <random>
#include <set>

#include "base/file_output.hpp"
#include "base/parallel.hpp"
#include "base/text_input.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

const char* folder_of(Side side) { return side == Side::lower ? "lower" : "upper"; }

/// What each rank does with a task.
class RankVisitor {
  public:
    explicit RankVisitor(const Budget& budget) : budget_(budget) {
        for (int thread = 0; thread < budget.threads(); ++thread) solvers_.emplace_back(std::random_device()());
    }

    std::string operator()(const std::string& task) {
        try {
            return arcs_text(search_speed(Visit::from_text(task, budget_), solvers_, open_brackets_, budget_));
        } catch (const Stopped&) {
            return arcs_text({});
        }
    }

  private:
    const Budget& budget_;
    std::vector<gridless::Solver> solvers_;
    OpenBrackets open_brackets_;
};

}  // namespace

RangeSearch::RangeSearch(SpeedSpan span, std::filesystem::path folder, const Budget& budget, Progress on_progress)
    : span_(std::move(span)), folder_(std::move(folder)), budget_(budget), on_progress_(std::move(on_progress)) {
    for (const Side side : {Side::lower, Side::upper}) {
        make_folder(folder_ / folder_of(side));
        require_writable(folder_ / folder_of(side) / "1.json");
    }
    read_folder();
    record({});
}

void RangeSearch::read_folder() {
    std::vector<std::string> names;
    std::error_code ignored;
    for (const Side side : {Side::lower, Side::upper})
        for (const auto& entry : std::filesystem::directory_iterator(folder_ / folder_of(side), ignored))
            if (entry.path().extension() == ".json" && entry.is_regular_file(ignored))
                names.push_back(folder_of(side) / entry.path().filename());
    std::ranges::sort(names);
    std::vector<ArcPtr> arcs(names.size());
    std::vector<std::string> faults(names.size());
    parallel_for(budget_.threads(), names.size(), [&](std::size_t k, int /*worker*/) {
        Limits limits = budget_.rest();
        limits.threads = 1;
        try {
            arcs[k] = read_arc(read_text(folder_ / names[k]), Budget(limits));
        } catch (const InputError& error) {
            faults[k] = fmt::format("The file {} is not used: {}.", excerpt(names[k]), error.what());
        } catch (const Stopped&) {
            budget_.check();
            throw;
        }
    });
    for (std::size_t k = 0; k < names.size(); ++k) {
        if (!arcs[k]) {
            notes_.push_back(faults[k]);
            continue;
        }
        curve_.add(arcs[k]);
        names_[arcs[k]] = names[k];
        ++resumed_;
    }
}

std::string RangeSearch::free_name(const Arc& arc) const {
    std::error_code ignored;
    for (int copy = 1;; ++copy) {
        std::string name = fmt::format("{}/{}{}.json", folder_of(arc.side), arc.from.decimal(6),
                                       copy > 1 ? fmt::format("-{}", copy) : "");
        if (!exists(symlink_status(folder_ / name, ignored))) return name;
    }
}

void RangeSearch::record(const std::vector<ArcPtr>& arcs) {
    for (const ArcPtr& arc : arcs) curve_.add(arc);
    const std::vector<ArcPtr> best = curve_.arcs();
    for (const ArcPtr& arc : best) {
        if (names_.contains(arc)) continue;
        const std::string name = free_name(*arc);
        write_file(folder_ / name, arc->text);
        names_[arc] = name;
    }
    const std::set<ArcPtr> needed(best.begin(), best.end());
    std::erase_if(names_, [&](const auto& entry) {
        std::error_code ignored;
        if (!needed.contains(entry.first)) std::filesystem::remove(folder_ / entry.second, ignored);
        return !needed.contains(entry.first);
    });
    if (!arcs.empty() || pieces_.empty()) pieces_ = curve_.pieces(span_);
    if (on_progress_) on_progress_(*this);
}

void RangeSearch::run() {
    std::mutex mutex;
    OpenBrackets open_brackets;
    bool failed = false;
    run_workers(budget_.threads(), [&](int /*worker*/) {
        Limits limits = budget_.rest();
        limits.threads = 1;
        const Budget own(limits);
        gridless::Solver solver(std::random_device{}());
        try {
            for (std::vector<ArcPtr> gained;;) {
                std::unique_lock lock(mutex);
                record(gained);
                const std::optional<Visit> visit =
                    failed || (budget_.spent() && own.spent()) ? std::nullopt : next_visit();
                if (!visit) return;
                lock.unlock();
                gained = search_speed(*visit, {&solver, 1}, open_brackets, own);
            }
        } catch (...) {
            const std::scoped_lock lock(mutex);
            failed = true;
            throw;
        }
    });
}

void RangeSearch::lead(RankLink& ranks) {
    const auto next = [&] {
        const std::optional<Visit> visit = next_visit();
        return visit ? visit->text() : "";
    };
    // What a rank has found is worth its check even after the time is up.
    const Budget checking({.threads = 1});
    const auto done = [&](const std::string& result) { record(arcs_from_text(result, checking)); };
    RankVisitor visitor(budget_);
    ranks.lead(next, std::ref(visitor), done, budget_);
    ranks.leave();
}

void RangeSearch::serve(RankLink& ranks, const Budget& budget) {
    RankVisitor visitor(budget);
    ranks.serve(std::ref(visitor));
    ranks.leave();
}

}  // namespace stretchproof
