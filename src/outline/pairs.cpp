// Pairs with the same levels form a group. Groups whose levels differ by one have nearly the same rooms, so each number
// is predicted from four such neighbours that came before.
#include "outline/pairs.hpp"

#include <algorithm>
#include <climits>
#include <deque>
#include <numeric>

#include "grid/game/levels.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

constexpr int largest_number = 1 << 24, most_in_group = 1 << 16;

struct PairGroup {
    Levels levels{};
    std::vector<int> room_counts;  // by pair
    std::vector<int> rooms;        // one after another
    int pairs() const { return static_cast<int>(room_counts.size()); }
    int rooms_of(int pair) const { return room_counts[std::min(pair, pairs() - 1)]; }
};

class PairWalk {
  public:
    PairWalk(int machines, Coder& coder) : m_(machines), coder_(coder) {
        // The neighbours are one level lower on the last machine but one, on the first, and on the last but two.
        lowered_ = {std::max(m_ - 2, 0), 0, std::max(m_ - 3, 0)};
    }

    /// Writes the next group; a reader ignores `group`. Returns the group.
    const PairGroup& step(PairGroup group) {
        if (!kept_.empty()) code_levels(group.levels);
        Near near{kept_.empty() ? &blank_ : &kept_.back()};
        for (std::size_t k = 0; k < lowered_.size(); ++k) {
            const Levels wanted = below(group.levels, k);
            while (cursors_[k] < kept_.size() && kept_[cursors_[k]].levels < wanted) ++cursors_[k];
            near[k + 1] = cursors_[k] < kept_.size() ? &kept_[cursors_[k]] : &blank_;
        }
        code_pairs(group, near);
        for (; std::ranges::min(cursors_) > 0; kept_.pop_front())
            for (std::size_t& cursor : cursors_) --cursor;
        return kept_.emplace_back(std::move(group));
    }

  private:
    using Near = std::array<const PairGroup*, 4>;
    enum Kind { step_kind, rise_kind, level_kind, pairs_kind, rooms_kind, entry_kind };
    template <class... Numbers>
    static Coder::Context mix(Numbers... numbers) {
        return Coder::mix(numbers...);
    }

    static int at_most(int value, int most) {
        if (value > most) throw InputError("the pairs hold a number that is too large for an outline");
        return value;
    }
    Levels below(Levels levels, std::size_t neighbour) const {
        --levels[lowered_[neighbour]];
        return levels;
    }

    /// How far the last level rose after a neighbour of the previous group, or -1 if another level changed there.
    int rise_after(std::size_t neighbour) const {
        const Levels from = below(kept_.back().levels, neighbour);
        std::size_t at = cursors_[neighbour];
        if (at < kept_.size() && kept_[at].levels == from) ++at;
        if (at == kept_.size() || !std::equal(from.begin(), from.begin() + m_ - 1, kept_[at].levels.begin())) return -1;
        return kept_[at].levels[m_ - 1] - from[m_ - 1];
    }

    void code_levels(Levels& levels) {
        const Levels& before = kept_.back().levels;
        const int last = m_ - 1, a = rise_after(0), b = rise_after(1), c = rise_after(2);
        const int spare = before[lowered_[0]] - before[last];
        int first = 0;  // the first machine whose level differs
        while (first < last && levels[first] == before[first]) ++first;
        const int step = coder_.number(
            step_kind, first < last ? last - 1 - first : std::max(last + levels[last] - before[last] - 1, 0),
            {mix(a, b, std::min(spare, 2)), mix(a, rise_), mix(a, c), mix(before[last], spare == 0), mix(spare, rise_),
             mix(b, c, rise_)});
        first = step < last ? last - 1 - step : last;
        rise_ = std::max(at_most(step, largest_number) - last + 1, 0);
        std::copy_n(before.begin(), first, levels.begin());
        const int rise =
            first == last ? rise_
                          : 1 + coder_.number(rise_kind, std::max(levels[first] - before[first] - 1, 0), {mix(first)});
        levels[first] = at_most(before[first] + rise, largest_number);
        for (int i = first + 1; i < m_; ++i) {
            const int beside = starts_[first][i];
            levels[i] = at_most(coder_.number(level_kind, levels[i],
                                              {mix(i), mix(i, beside), mix(i, levels[i - 1]), mix(i, before[i]),
                                               mix(i, beside, levels[i - 1])}),
                                largest_number);
        }
        starts_[first] = levels;
    }

    void code_pairs(PairGroup& group, const Near& near) {
        const Levels& levels = group.levels;
        const int last = levels[m_ - 1], before_last = levels[lowered_[0]];
        const int pairs =
            1 + coder_.number(pairs_kind, std::max(group.pairs() - 1, 0),
                              {mix(near[0]->pairs(), near[1]->pairs()),
                               mix(near[1]->pairs(), near[2]->pairs(), near[3]->pairs()), mix(last, rise_)});
        group.room_counts.resize(at_most(pairs, most_in_group));
        for (int pair = 0, done = 0; pair < pairs; ++pair) {
            const auto beside = [&](int k) { return near[k]->rooms_of(pair); };
            const int rooms =
                coder_.number(rooms_kind, group.room_counts[pair],
                              {mix(beside(0), beside(1), pair, pairs), mix(beside(0), beside(1), beside(2), beside(3)),
                               mix(last, before_last), mix(levels[0], levels[std::min(1, m_ - 1)])});
            const std::size_t end = static_cast<std::size_t>(at_most(done + rooms, most_in_group)) * m_;
            group.room_counts[pair] = rooms;
            group.rooms.resize(std::max(group.rooms.size(), end));
            for (int room = 0; room < rooms; ++room) code_room(group, done++, mix(room, rooms), near);
        }
    }

    /// Of a neighbour's first rooms, the one that is most like the entries so far: its next entry, and how unlike it
    /// is.
    std::pair<int, int> likeliest(const PairGroup& other, const int* room, int place, int entries) const {
        std::pair best(0, INT_MAX);
        for (int k = 0; k < 32 && k * m_ < std::ssize(other.rooms); ++k) {
            int distance = k == place ? 0 : 1;
            for (int i = 0; i < entries; ++i) distance += 3 * std::abs(other.rooms[k * m_ + i] - room[i]);
            if (distance < best.second) best = {other.rooms[k * m_ + entries], distance};
        }
        return best;
    }

    /// `place` counts the rooms of the whole group.
    void code_room(PairGroup& group, int place, Coder::Context in_pair, const Near& near) {
        const Levels& levels = group.levels;
        int* const room = &group.rooms[static_cast<std::size_t>(place) * m_];
        const int volume = std::accumulate(levels.begin(), levels.end(), 0);
        Coder::Context so_far = 0;
        for (int i = 0, total = 0; i < m_; ++i) {
            std::array<int, 4> entries{};
            int alike = 0;
            for (std::size_t k = 0; k < near.size(); ++k) {
                const auto [entry, distance] = likeliest(*near[k], room, place, i);
                entries[k] = entry;
                alike = 2 * alike + (distance < 3 ? 1 : 0);
            }
            const int guess = entries[0], a = entries[1] - guess, b = entries[2] - guess, c = entries[3] - guess;
            const int left = (i > 0 ? room[i - 1] : 0) - guess;
            const Coder::Context here = mix(so_far, guess);
            room[i] =
                coder_.near(entry_kind + i, room[i], guess,
                            {mix(a, alike, rise_), mix(b, c, alike), mix(a, b, c, left), here, mix(left, alike),
                             mix(total + guess - volume, in_pair), mix(here, levels[m_ - 1], levels[lowered_[0]]),
                             mix(here, levels[0], in_pair), mix(place > 0 ? room[i - m_] - guess : 0, place, in_pair),
                             mix(here, levels[std::min(1, m_ - 1)], volume)});
            total += at_most(room[i], largest_number);
            so_far = mix(so_far, room[i]);
        }
    }

    int m_;
    Coder& coder_;
    std::array<int, 3> lowered_{};
    std::deque<PairGroup> kept_;            // from the earliest that may still be a neighbour
    std::array<std::size_t, 3> cursors_{};  // the neighbours of the latest group
    const PairGroup blank_{{}, {0}, {}};
    std::array<Levels, ceiling::machines> starts_{};  // by machine: the latest levels that first differed there
    int rise_ = 0;                                    // of the last level, if no other changed
};

/// The levels, and then the rooms in ascending order.
void read_sorted(const NumberLists& pairs, std::size_t pair, int machines, std::vector<int>& numbers) {
    pairs.read(pair, numbers);
    for (auto room = numbers.begin() + machines; room != numbers.end(); room += machines)
        for (auto at = room; at - machines != numbers.begin(); at -= machines)
            if (std::lexicographical_compare(at, at + machines, at - machines, at))
                std::swap_ranges(at, at + machines, at - machines);
}

}  // namespace

void write_pairs(const NumberLists& pairs, int machines, Coder& coder, const Budget& budget) {
    std::vector<int> a, b;
    std::vector<std::uint32_t> order(pairs.size());
    for (std::size_t pair = 0; pair < pairs.size(); ++pair) {
        pairs.read(order[pair] = pair, a);
        if (std::ranges::max(a) > largest_number || std::ssize(a) > std::int64_t{machines} * most_in_group ||
            (pair == 0 && a != std::vector<int>(machines)))
            throw InputError("pair " + std::to_string(pair) + " belongs to no valid map");
    }
    std::ranges::sort(order, [&](std::uint32_t first, std::uint32_t second) {
        budget.check();
        read_sorted(pairs, first, machines, a);
        read_sorted(pairs, second, machines, b);
        return a < b;
    });
    PairWalk walk(machines, coder);
    PairGroup group;
    for (const std::uint32_t pair : order) {
        budget.check();
        read_sorted(pairs, pair, machines, a);
        if (!std::equal(a.begin(), a.begin() + machines, group.levels.begin())) walk.step(std::exchange(group, {}));
        std::copy_n(a.begin(), machines, group.levels.begin());
        group.room_counts.push_back(static_cast<int>(a.size()) / machines - 1);
        group.rooms.insert(group.rooms.end(), a.begin() + machines, a.end());
    }
    if (!order.empty()) walk.step(group);
}

NumberLists read_pairs(std::size_t count, int machines, Coder& coder, const Budget& budget) {
    NumberLists pairs;
    PairWalk walk(machines, coder);
    std::vector<int> numbers;
    while (pairs.size() < count) {
        budget.check();
        const PairGroup& group = walk.step({});
        auto room = group.rooms.begin();
        for (const int rooms : group.room_counts) {
            numbers.assign(group.levels.begin(), group.levels.begin() + machines);
            numbers.insert(numbers.end(), room, room + static_cast<std::ptrdiff_t>(rooms) * machines);
            room += static_cast<std::ptrdiff_t>(rooms) * machines;
            pairs.push_back(numbers);
        }
    }
    if (pairs.size() > count) throw InputError("there are more pairs than the file states");
    return pairs;
}

}  // namespace stretchproof
