#include "certify/lemmas.hpp"

#include <algorithm>

#include "certify/guess.hpp"

namespace stretchproof::certifier {
namespace {

bool uses_any(const Argument& argument, const std::vector<SharedRow>& rows) {
    const Contradiction& sum = argument.contradiction;
    for (std::size_t at = 0; at < sum.rows.size(); ++at)
        if (sum.weights[at].sign() != 0 && std::ranges::count(rows, sum.rows[at]) > 0) return true;
    return std::ranges::any_of(argument.branches, [&](const auto& branch) { return uses_any(branch, rows); });
}

void list_lemmas(const Argument& argument, std::vector<int>& lemmas) {
    if (argument.kind == Argument::Kind::lemma && std::ranges::count(lemmas, argument.number) == 0)
        lemmas.push_back(argument.number);
    for (const Argument& branch : argument.branches) list_lemmas(branch, lemmas);
}

void append(std::vector<SharedRow>& rows, const std::vector<SharedRow>& more) {
    rows.insert(rows.end(), more.begin(), more.end());
}

class LemmaSearch {
  public:
    LemmaSearch(Induction& induction, const RuleSystem& system, Reached& reached, std::int64_t effort,
                const Budget& budget)
        : induction_(induction),
          lemmas_(induction.lemmas),
          system_(system),
          reached_(reached),
          effort_(effort),
          budget_(budget),
          state_rows_(system.state_rows(induction.goal)),
          live_(system.routes().size()) {
        if (lemmas_.empty()) add_failures();
        for (int number = 1; number < std::ssize(lemmas_); ++number)
            if (!lemmas_[number].dropped) live_[lemmas_[number].mode].push_back(number);
    }

    bool run() {
        while (effort_ > 0 && !reached_.refutes(induction_.goal)) {
            drop_reached_lemmas();
            if (prove_needed()) return true;
        }
        return false;
    }

  private:
    using Outcome = std::optional<Argument>;  // nothing: a new state was reached, or the effort is spent

    Case case_of(const Move& move) const {
        Case result{state_rows_, move};
        append(result.rows, system_.job_rows());
        append(result.rows, move.route->guards);
        return result;
    }

    void add_failures() {
        std::vector<Case>& cases = lemmas_.emplace_back().cases;
        for (const std::vector<Route>& routes : system_.routes())
            for (const Route& route : routes) {
                Case& failure = cases.emplace_back(case_of({&route, route.machine, false}));
                if (route.machine != Rules::none)
                    failure.rows.push_back(system_.failure_row(route.machine, induction_.goal));
            }
    }

    void drop_reached_lemmas() {
        for (int& state = induction_.states_seen; state < reached_.count(); ++state)
            std::erase_if(live_[reached_[state].mode], [&](int lemma) {
                return lemmas_[lemma].dropped = all_hold(arranged(lemma, 0).rows, reached_[state].point);
            });
    }

    /// The rows without spaces are there at once; the others depend on where the job is packed.
    void add_cases(int number) {
        const std::vector<SharedRow>& rows = arranged(number, 0).rows;
        Lemma& lemma = lemmas_[number];
        if (lemma.mode == 0) {
            Case& start = lemma.cases.emplace_back(Case{state_rows_, std::nullopt});
            start.rows.push_back(system_.start_row());
            append(start.rows, rows);
        }
        for (const Move& move : system_.moves_into(lemma.mode)) {
            Case& entry = lemma.cases.emplace_back(case_of(move));
            append(entry.rows, system_.choice_rows(move));
            for (const SharedRow& row : rows)
                if (!system_.mentions_spaces(*row))
                    entry.rows.push_back(system_.row(system_.before(row->general(), move, Rules::none)));
        }
    }

    /// Goes through the lemmas that the failures rest on, the nearest first. False as soon as a case is not proved or
    /// a lemma is dropped.
    bool prove_needed() {
        std::vector<int>& needed = induction_.needed = {0};
        std::vector<bool> listed;
        for (std::size_t at = 0; at < needed.size(); ++at) {
            target_ = needed[at];
            if (target_ != 0 && lemmas_[target_].cases.empty()) add_cases(target_);
            for (Case& current : lemmas_[target_].cases) {
                if (!is_proved(current) && !prove(current)) return false;
                listed.resize(lemmas_.size());
                for (const int used : current.lemmas) {
                    if (listed[used]) continue;
                    listed[used] = true;
                    needed.push_back(used);
                }
            }
        }
        return true;
    }

    bool is_proved(const Case& current) const {
        return current.argument &&
               std::ranges::none_of(current.lemmas, [&](int used) { return lemmas_[used].dropped; });
    }

    bool prove(Case& current) {
        case_ = &current;
        rows_ = current.rows;
        packed_ = nullptr;
        current.argument = cover(Vertex(system_.columns()));
        current.lemmas.clear();
        if (current.argument) list_lemmas(*current.argument, current.lemmas);
        return current.argument && !std::exchange(dropped_some_, false);
    }

    /// Finds a solution of the rows so far, and splits on something that rules this solution out.
    Outcome cover(Vertex vertex) {
        budget_.check();
        if (--effort_ < 0 || rows_.size() > most_case_rows) {
            effort_ = 0;
            return std::nullopt;
        }
        if (std::optional<Contradiction> found = vertex.settle(rows_))
            return Argument{Argument::Kind::contradiction, std::move(*found)};
        if (!case_->move) {
            reached_.start(system_.knows_optimum() ? 1 : vertex.solution(rows_)[system_.optimum()]);
            return std::nullopt;
        }
        const Route& route = *case_->move->route;
        for (int rule = 0; rule < std::ssize(route.missed); ++rule)
            if (all_hold(route.missed[rule]->rows, vertex.point()))
                return deny(*route.missed[rule], {Argument::Kind::missed_rule, {}, rule}, vertex);
        if (Outcome known = lemma_around(route.from, vertex.point()))
            return deny(arranged(known->number, known->arrangement), std::move(*known), vertex);
        return learn(route, vertex);
    }

    /// The lemma with the fewest rows that has the point inside, as an argument without its branches.
    Outcome lemma_around(int mode, const Point& point) {
        Outcome best;
        effort_ -= std::ssize(live_[mode]) / 64;
        for (const int number : live_[mode]) {
            if (best && lemmas_[best->number].rows.size() < lemmas_[number].rows.size()) continue;
            const auto may_hold = [&](const SharedRow& row) {
                return system_.mentions_spaces(*row) || row->holds(point);
            };
            if (!std::ranges::all_of(arranged(number, 0).rows, may_hold)) continue;
            for (int order = 0; order < std::ssize(system_.arrangements()); ++order) {
                if (!all_hold(arranged(number, order).rows, point)) continue;
                best = {Argument::Kind::lemma, {}, number, order};
                break;
            }
        }
        return best;
    }

    const Conjunction& arranged(int number, int order) {
        Lemma& lemma = lemmas_[number];
        const auto [entry, fresh] = lemma.arranged.try_emplace(order);
        if (!fresh) return entry->second;
        std::vector<Inequality> rows = lemma.rows;
        for (std::size_t at = 0; at < rows.size(); ++at)
            for (int i = 0; i < system_.machines(); ++i)
                rows[at].coefficients[system_.space(system_.arrangements()[order][i])] =
                    lemma.rows[at].coefficients[system_.space(i)];
        return entry->second = system_.conjunction(rows);
    }

    /// Nothing known excludes the vertex. Before the job is packed, only volume limits it, and that often suffices.
    Outcome learn(const Route& route, const Vertex& vertex) {
        std::vector<SharedRow> rows(case_->rows.begin() + state_rows_.size(), case_->rows.end());
        if (packed_ != nullptr) append(rows, *packed_);
        for (const Conjunction* rule : route.missed) rows.push_back(rule->first_negation_at(vertex.point()));
        const bool rounding = induction_.rounding && target_ != 0;
        const std::int64_t looked_at = reached_.looked_at();
        auto guess = guess_lemma(system_, reached_, route, rows, rounding);
        effort_ -= (rounding ? 16 : 4) + (reached_.looked_at() - looked_at) / 256;
        if (const Step* step = std::get_if<Step>(&guess)) {
            if (packed_ == nullptr) return pack(vertex);
            reached_.send(step->state, step->job, packed_on_, system_.arrangements().size());
            return std::nullopt;
        }
        const int number = static_cast<int>(lemmas_.size());
        lemmas_.push_back({route.from, std::get<std::vector<Inequality>>(std::move(guess)), vertex.point()});
        std::erase_if(live_[route.from], [&](int old) { return lemmas_[old].dropped = contains(number, old); });
        live_[route.from].push_back(number);
        return deny(arranged(number, 0), {Argument::Kind::lemma, {}, number, 0}, vertex);
    }

    /// A lemma inside another is needless. Proving it anyway is what most often leads on without end.
    bool contains(int outer, int inner) {
        for (int order = 0; order < std::ssize(system_.arrangements()); ++order) {
            const Conjunction& around = arranged(outer, order);
            if (!all_hold(around.rows, lemmas_[inner].inside)) continue;
            std::vector<SharedRow> rows = state_rows_;
            append(rows, arranged(inner, 0).rows);
            rows.emplace_back();
            const auto is_impossible = [&](const SharedRow& negation) {
                --effort_;
                rows.back() = negation;
                return Vertex(system_.columns()).settle(rows).has_value();
            };
            if (std::ranges::all_of(around.negations, is_impossible)) return dropped_some_ = true;
        }
        return false;
    }

    /// One of the rows is the first that is false.
    Outcome deny(const Conjunction& denied, Argument argument, const Vertex& vertex) {
        for (std::size_t first = 0; first < denied.rows.size(); ++first) {
            std::vector<SharedRow> added(denied.rows.begin(), denied.rows.begin() + first);
            added.push_back(denied.negations[first]);
            argument.branches.emplace_back().added = std::move(added);
        }
        return cover_branches(std::move(argument), vertex);
    }

    Outcome pack(const Vertex& vertex) {
        Argument argument{Argument::Kind::pack};
        for (int machine = 0; machine < system_.machines(); ++machine) {
            std::vector<SharedRow> added = {system_.row(system_.sum({system_.job()}, {system_.space(machine)}))};
            for (const SharedRow& row : arranged(target_, 0).rows)
                if (system_.mentions_spaces(*row))
                    added.push_back(system_.row(system_.before(row->general(), case_->move.value_or(Move()), machine)));
            argument.branches.emplace_back().added = std::move(added);
        }
        Outcome outcome = cover_branches(std::move(argument), vertex);
        packed_ = nullptr;
        return outcome;
    }

    Outcome cover_branches(Argument argument, const Vertex& vertex) {
        for (int at = 0; at < std::ssize(argument.branches); ++at) {
            Argument& branch = argument.branches[at];
            if (argument.kind == Argument::Kind::pack) {
                packed_ = &branch.added;
                packed_on_ = at;
            }
            append(rows_, branch.added);
            Outcome outcome = cover(vertex);
            rows_.resize(rows_.size() - branch.added.size());
            if (!outcome || !uses_any(*outcome, branch.added)) return outcome;  // then the split was needless
            outcome->added = std::move(branch.added);
            branch = std::move(*outcome);
        }
        return argument;
    }

    static constexpr std::size_t most_case_rows = 600;  // this also bounds the depth of the recursion

    Induction& induction_;
    std::deque<Lemma>& lemmas_;
    const RuleSystem& system_;
    Reached& reached_;
    std::int64_t effort_;
    const Budget& budget_;
    std::vector<SharedRow> state_rows_;
    std::vector<std::vector<int>> live_;  // by mode: the lemmas that no reached state is in

    // The case in hand.
    int target_ = 0, packed_on_ = 0;
    bool dropped_some_ = false;
    const Case* case_ = nullptr;
    std::vector<SharedRow> rows_;
    const std::vector<SharedRow>* packed_ = nullptr;  // the rows that packing the job added
};

}  // namespace

bool extend(Induction& induction, const RuleSystem& system, Reached& reached, std::int64_t effort,
            const Budget& budget) {
    return LemmaSearch(induction, system, reached, effort, budget).run();
}

}  // namespace stretchproof::certifier
