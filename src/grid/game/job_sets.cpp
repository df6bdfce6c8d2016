#include "grid/game/job_sets.hpp"

#include <utility>

namespace stretchproof {

// On two machines the totals of the first decide every question, so there is nothing to find again.
JobSets::JobSets(const Game& game)
    : words_(game.caps[game.machines() == 2 ? 0 : game.machines() - 1] / 64 + 1),
      sorts_(game.machines() != 2 || game.rescales) {
    clear();
}

void JobSets::clear() {
    sets_.assign(1, {});
    totals_.assign(words_, 0);
    totals_[0] = 1;
    links_.assign(256, {});
    links_used_ = 0;
}

JobSets::Link& JobSets::slot(SetId from, int job) {
    const Word mixed = (Word{from} << 32 | static_cast<std::uint32_t>(job)) * 0x9E3779B97F4A7C15U;
    for (std::size_t at = mixed >> std::countl_zero(links_.size() - 1);; at = (at + 1) & (links_.size() - 1))
        if (Link& link = links_[at]; link.job == 0 || (link.job == job && link.from == from)) return link;
}

SetId JobSets::with(SetId id, int job) {
    if (job == 0) return id;
    if (const Link& known = slot(id, job); known.job != 0) return known.to;
    const Set set = sets_[id];
    const SetId result =
        sorts_ && job != doubling && job < set.job ? with(with(set.rest, job), set.job) : append(id, job);
    if (++links_used_ * 2 > links_.size())
        for (const Link& link : std::exchange(links_, std::vector<Link>(2 * links_.size())))
            if (link.job != 0) slot(link.from, link.job) = link;
    slot(id, job) = {id, job, result};
    return result;
}

SetId JobSets::append(SetId id, int job) {
    const Set before = sets_[id];
    Set set{id, job, before.volume + job, id == empty ? job : before.smallest};
    set.one_unit = before.one_unit && job != doubling;
    if (sorts_ && set.one_unit && job != set.smallest) set.large_jobs = with(before.large_jobs, job);
    sets_.push_back(set);
    totals_.resize(totals_.size() + words_);
    Word* now = &totals_[totals_.size() - words_];
    const Word* old = totals(id);
    for (int w = 0, from = -(job / 64); set.one_unit && w < static_cast<int>(words_); ++w, ++from) {
        now[w] = old[w];
        if (from >= 0) now[w] |= old[from] << job % 64;
        if (from >= 1) now[w] |= old[from - 1] >> 1 >> (63 - job % 64);
    }
    return static_cast<SetId>(sets_.size() - 1);
}

}  // namespace stretchproof
