#include "grid/search/prove.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "base/file_output.hpp"
#include "check/own_proof.hpp"
#include "grid/search/checkpoint.hpp"
#include "grid/search/opening.hpp"
#include "grid/search/peers.hpp"
#include "grid/search/solver.hpp"
#include "grid/search/team.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

/// Searches in slices of time and saves after each. Only the stack is lost between them, and it is soon rebuilt.
Winner solve_with_checkpoints(Solver& solver, const ProofOptions& options, const Budget& budget, ProofResult& result) {
    for (;;) {
        const Budget slice(budget.rest(options.checkpoint_seconds));
        try {
            const Winner winner = solver.solve(slice);
            save_checkpoint(solver.tables(), options.checkpoint);
            result.saved = true;
            return winner;
        } catch (const Stopped&) {
            save_checkpoint(solver.tables(), options.checkpoint);
            result.saved = true;
            budget.check();
            if (!slice.out_of_time()) throw;
        }
    }
}

/// `mail` may be null.
std::optional<Certificate> search_for_proof(const Game& game, const Number& claimed, const ProofOptions& options,
                                            JobOrder order, Mail* mail, const Budget& budget, ProofResult& result) {
    const std::vector<int> opening = opening_jobs(game, options.opening, budget);
    std::optional<Solver> solver;
    std::optional<Peers> peers;
    const auto count_work = [&] {
        if (peers) {
            if (solver) solver->set_peers(nullptr);
            result.traffic = peers->finish(0, options.limits);
            peers.reset();
        }
        result.positions = result.traffic.positions + (solver ? solver->positions() : 0);
        result.times_forgotten = solver ? solver->times_forgotten() : 0;
    };
    try {
        if (mail != nullptr) {
            mail->call_all(search_task(game, order, opening), budget);
            peers.emplace(*mail);
        }
        solver.emplace(game, budget, order);
        solver->set_opening(opening);
        const bool saves = !options.checkpoint.empty();
        result.resumed = saves && load_checkpoint(solver->tables(), options.checkpoint, budget);
        if (result.resumed) solver->expect_gaps();
        if (peers) {
            solver->expect_gaps();
            solver->set_peers(&*peers);
            peers->send_known();
        }
        const Winner winner = saves ? solve_with_checkpoints(*solver, options, budget, result) : solver->solve(budget);
        count_work();
        if (winner != solver->tables().prover()) return std::nullopt;
        std::optional<Certificate> certificate = solver->certificate(claimed, budget);
        count_work();
        return certificate;
    } catch (...) {
        count_work();
        throw;
    }
}

/// The ranks must be given the same.
std::string call_name(std::string_view command, const Problem& problem, const Number& ratio, int grid) {
    return fmt::format("{} for {} at {} on grid {}", command, problem.str(), ratio.str(), grid);
}

}  // namespace

void require_accepted(const Certificate& certificate, const Budget& budget) {
    require_own_proof([&] {
        certificate.map() != nullptr ? check_map(*certificate.map(), budget)
                                     : check_adversary(*certificate.adversary(), budget);
    });
}

std::string_view verdict_name(Verdict verdict) {
    return verdict == Verdict::proved ? "proved" : verdict == Verdict::not_proved ? "not-proved" : "unknown";
}

ProofResult prove_game(const Game& game, const Number& claimed, const ProofOptions& options, JobOrder order,
                       Mail* mail) {
    if (std::error_code ignored; options.checkpoint == "-" || std::filesystem::is_other(options.checkpoint, ignored))
        throw InputError("a checkpoint must be a file that can be read again, not a stream");
    if (!options.checkpoint.empty()) require_writable(options.checkpoint);
    const Budget budget(options.limits);
    ProofResult result;
    // Ranks cannot share the rounds of a game with cycles, and most games of `bound` end before they could be called.
    if (game.rescales) mail = nullptr;
    if (mail != nullptr && options.checkpoint.empty()) {
        ProofOptions briefly = options;
        briefly.limits = budget.rest(0.02);
        if (result = prove_game(game, claimed, briefly, order); result.verdict != Verdict::unknown) return result;
        result = {};
    }
    try {
        std::optional<Certificate> certificate = search_for_proof(game, claimed, options, order, mail, budget, result);
        result.search_seconds = budget.elapsed();
        if (certificate) require_accepted(*certificate, budget);
        result.check_seconds = certificate ? budget.elapsed() - result.search_seconds : 0;
        result.verdict = certificate ? Verdict::proved : Verdict::not_proved;
        result.certificate = std::move(certificate);
        return result;
    } catch (const Stopped& stop) {
        result.stopped = stop.what();
    } catch (const std::bad_alloc&) {
        result.stopped = "memory ran out";
    }
    result.search_seconds = budget.elapsed();
    return result;
}

ProofResult prove_lower(const Problem& problem, const Number& ratio, int grid, const ProofOptions& options) {
    const JobOrder order{options.small_tree ? JobOrder::Kind::largest_first : JobOrder::Kind::quickest};
    const Team team(options.ranks, call_name("lower", problem, ratio, grid), options.limits);
    if (!team.leads()) return {};
    return prove_game(Game(problem, Side::lower, ratio, grid), ratio, options, order, team.mail());
}

ProofResult prove_upper(const Problem& problem, const Number& ratio, int grid, const ProofOptions& options) {
    if (!options.opening.empty()) throw InputError("an upper bound must hold for all jobs, so it takes no opening");
    const Team team(options.ranks, call_name("upper", problem, ratio, grid), options.limits);
    if (!team.leads()) return {};
    Game game(problem, Side::upper, ratio, grid);
    if (!game.rescales) return prove_game(game, ratio, options, {}, team.mail());
    const Budget budget(options.limits);
    game.remembers_jobs = false;
    ProofResult by_loads = prove_game(game, ratio, {options.limits});
    if (by_loads.verdict != Verdict::not_proved) return by_loads;
    game.remembers_jobs = true;
    ProofOptions rest = options;
    rest.limits = budget.rest();
    ProofResult result = prove_game(game, ratio, rest);
    result.positions += by_loads.positions;
    result.search_seconds += by_loads.search_seconds;
    return result;
}

std::optional<AdversaryCertificate> find_adversary(const Problem& problem, const Number& ratio, int grid,
                                                   JobOrder order, const Limits& limits) {
    const ProofResult result = prove_game(Game(problem, Side::lower, ratio, grid), ratio, {limits}, order);
    if (result.verdict == Verdict::unknown) throw Stopped(result.stopped);
    if (!result.certificate) return std::nullopt;
    return *result.certificate->adversary();
}

}  // namespace stretchproof
