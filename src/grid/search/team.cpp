#include "grid/search/team.hpp"

#include <fmt/core.h>

#include <cstdio>
#include <future>

#include "base/parallel.hpp"
#include "base/ranks.hpp"
#include "formats/header.hpp"
#include "grid/search/peers.hpp"
#include "grid/search/solver.hpp"
#include "stretchproof/error.hpp"
#include "stretchproof/version.hpp"

namespace stretchproof {
namespace {

/// Tables can take longer to build than rank 0 has left, so a second thread builds them while this one reads the mail.
void build_while_reading(std::optional<Solver>& solver, const Game& game, JobOrder order, Peers& peers,
                         const Budget& budget) {
    std::atomic<bool> halt = false;
    Limits limits = budget.rest();
    limits.cancel = &halt;
    const Budget building(limits);
    std::packaged_task<void()> build([&] { solver.emplace(game, building, order); });
    std::future<void> built = build.get_future();
    const Thread builder([&] { build(); });
    if (!builder.started()) build();
    try {
        do {
            if (peers.hold_letters()) throw Peers::Dismissed{};
            budget.check();
        } while (built.wait_for(std::chrono::microseconds(500)) != std::future_status::ready);
    } catch (...) {
        halt = true;
        throw;
    }
    built.get();
}

}  // namespace

Team::Team(Ranks* ranks, const std::string& call, const Limits& limits) {
    if (ranks == nullptr || ranks->count() == 1) return;
    link_ = &RankLink::of(*ranks);
    leads_ = link_->leads();
    const std::string own = fmt::format("{} in version {}", call, version());
    if (leads_) {
        link_->call_all(own, Budget({.cancel = limits.cancel}));
        return;
    }
    bool greeted = false;
    link_->serve([&](const std::string& task) {
        if (std::exchange(greeted, true)) {
            help_search(task, *link_, limits);
        } else if (task != own) {
            throw InputError(fmt::format(
                "the ranks share one search, but rank 0 runs {} and rank {} runs {}; set STRETCHPROOF_ALONE=1 if each "
                "has work of its own",
                task, link_->own_rank(), own));
        }
        return "done";
    });
}

Team::~Team() {
    try {
        if (link_ != nullptr) link_->leave();
    } catch (const std::exception& error) {
        std::fprintf(stderr, "stretchproof: %s\n", error.what());
    }
}

Mail* Team::mail() const { return link_; }

std::string search_task(const Game& game, JobOrder order, const std::vector<int>& opening) {
    Json task = format_header("task", 1, game.problem);
    task["lower"] = game.side == Side::lower;
    task["ratio"] = game.ratio.str();
    task["grid"] = game.grid;
    task["quickest"] = order.kind == JobOrder::Kind::quickest;
    task["opening"] = Json::array_of(opening);
    return task.dump();
}

void help_search(const std::string& task, Mail& mail, Limits limits) {
    const Json given = Json::parse(task);
    const Game game(read_problem(given), given.at("lower").boolean() ? Side::lower : Side::upper,
                    read_number(given.at("ratio")), given.at("grid").integer(1, ceiling::grid));
    const JobOrder order{given.at("quickest").boolean() ? JobOrder::Kind::quickest : JobOrder::Kind::largest_first};
    std::vector<int> opening;
    for (const Json& job : given.at("opening").array()) opening.push_back(job.integer(1, game.most_volume));
    limits.seconds = 0;  // rank 0 keeps the time
    const Budget budget(limits);
    Peers peers(mail);
    std::optional<Solver> solver;
    try {
        build_while_reading(solver, game, order, peers, budget);
        solver->set_opening(std::move(opening));
        solver->set_peers(&peers);
        solver->solve(budget);
    } catch (const Peers::Dismissed&) {
    } catch (const Stopped&) {
    } catch (const TooLarge&) {
    } catch (const std::bad_alloc&) {
    }
    if (solver) solver->set_peers(nullptr);
    peers.finish(solver ? solver->positions() : 0, limits);
}

}  // namespace stretchproof
