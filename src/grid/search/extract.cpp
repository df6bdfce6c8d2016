#include "grid/search/extract.hpp"

#include <bit>
#include <numeric>

#include "base/parallel.hpp"
#include "formats/adversary.hpp"
#include "formats/map.hpp"
#include "grid/search/replies.hpp"

namespace stretchproof {
namespace {

constexpr std::size_t hints_from = 200;  // nodes; a smaller certificate is quick to check and better left readable

class Extraction {
  public:
    Extraction(const Tables& tables, const OpeningWins& opening, const Budget& budget)
        : tables_(tables), game_(tables.game), budget_(budget), taken_(tables.learned.id_bound() / 128 + 1) {
        shares_.reserve(budget.threads());
        for (int i = 0; i < budget.threads(); ++i)
            shares_.push_back({ReplyFinder(tables, opening, [this](MemoId id) { return is_taken(id); })});
    }

    /// Goes in waves: each holds the new replies to the one before.
    bool collect(MemoId root) {
        std::atomic<bool> complete = true;
        take(root);
        needed_.push_back(entry_of(root));
        for (std::size_t done = 0; done < needed_.size() && complete;) {
            const std::size_t first = std::exchange(done, needed_.size());
            std::sort(needed_.begin() + first, needed_.end());  // neighbours read the same memory
            in_batches(done - first, [&](std::size_t from, std::size_t to, Share& share) {
                for (std::size_t i = first + from; i < first + to; ++i) {
                    if (!share.finder.find(memo(i))) complete = false;
                    for (const MemoId reply : share.finder.replies())
                        if (reply != 0 && take(reply)) share.found.push_back(entry_of(reply));
                }
            });
            for (Share& share : shares_) {
                needed_.insert(needed_.end(), share.found.begin(), share.found.end());
                share.found.clear();
            }
        }
        // A job raises the number of the levels, so each node of a strategy now stands before its replies.
        std::sort(needed_.begin() + 1, needed_.end());
        return complete;
    }

    MapCertificate map(const Number& ratio) { return {game_.problem, ratio, game_.grid, vector_lists(true)}; }

    AdversaryCertificate adversary(const Number& ratio) {
        number_nodes();
        AdversaryCertificate certificate{game_.problem, ratio, std::vector<AdversaryCertificate::Node>(needed_.size())};
        in_batches(needed_.size(), [&](std::size_t from, std::size_t to, Share& share) {
            for (std::size_t i = from; i < to; ++i) {
                AdversaryCertificate::Node& node = certificate.nodes[i];
                node.job = Rational(memo(i).job, game_.grid);
                share.finder.find(memo(i));
                node.next.reserve(game_.machines());
                for (const MemoId reply : share.finder.replies())
                    node.next.push_back(reply == 0 ? AdversaryCertificate::reached : nodes_[taken_before(reply)]);
            }
        });
        if (needed_.size() < hints_from) return certificate;
        certificate.hint_grid = game_.grid;
        certificate.hints = vector_lists(false);
        return certificate;
    }

  private:
    static constexpr std::size_t batch = 256;
    using Entry = std::uint64_t;  // the levels, and then the memo
    struct alignas(64) Share {
        ReplyFinder finder;
        std::vector<Entry> found{};
    };

    Entry entry_of(MemoId id) const { return Entry{tables_.learned[id].levels_id} << 32 | id; }
    const Memo& memo(std::size_t index) const { return tables_.learned[static_cast<MemoId>(needed_[index])]; }
    static Word bit_of(MemoId id) { return Word{1} << id / 2 % 64; }
    bool is_taken(MemoId id) const { return (taken_[id / 128].load(std::memory_order_relaxed) & bit_of(id)) != 0; }
    bool take(MemoId id) { return !is_taken(id) && (taken_[id / 128].fetch_or(bit_of(id)) & bit_of(id)) == 0; }
    std::size_t taken_before(MemoId id) const {
        return taken_counts_[id / 128] + std::popcount(taken_[id / 128] & (bit_of(id) - 1));
    }

    void in_batches(std::size_t count, const std::function<void(std::size_t, std::size_t, Share&)>& work) {
        parallel_for(count < 2 * batch ? 1 : budget_.threads(), (count + batch - 1) / batch,
                     [&](std::size_t i, int worker) {
                         budget_.check();
                         work(i * batch, std::min(count, (i + 1) * batch), shares_[worker]);
                     });
    }

    void number_nodes() {
        std::uint32_t count = 0;
        for (const std::atomic<Word>& word : taken_)
            taken_counts_.push_back(std::exchange(count, count + std::popcount(word.load())));
        nodes_.resize(needed_.size());
        for (std::size_t i = 0; i < needed_.size(); ++i)
            nodes_[taken_before(static_cast<MemoId>(needed_[i]))] = static_cast<int>(i);
    }

    /// For each memo, its rooms; `with_levels`, after its levels.
    NumberLists vector_lists(bool with_levels) {
        std::vector<NumberLists> parts((needed_.size() + batch - 1) / batch);
        in_batches(needed_.size(), [&](std::size_t from, std::size_t to, Share& /*share*/) {
            std::vector<int> numbers;
            const auto add = [&](const Levels& values) {
                numbers.insert(numbers.end(), values.begin(), values.begin() + game_.machines());
            };
            for (std::size_t i = from; i < to; ++i) {
                numbers.clear();
                if (with_levels) add(tables_.index.levels(memo(i).levels_id));
                for (const Room room : memo(i).rooms()) add(game_.layout.unpack(room));
                parts[from / batch].push_back(numbers);
            }
        });
        return NumberLists::joined(parts);
    }

    const Tables& tables_;
    const Game& game_;
    const Budget& budget_;
    std::vector<std::atomic<Word>> taken_;  // a bit for each MemoId
    std::vector<Share> shares_;
    std::vector<Entry> needed_;
    std::vector<std::uint32_t> taken_counts_;  // by word of taken_: the bits in the words before it
    std::vector<int> nodes_;                   // by taken_before()
};

}  // namespace

std::optional<Certificate> extract(Tables& tables, MemoId root, const OpeningWins& opening, const Number& ratio,
                                   const Budget& budget) {
    Extraction extraction(tables, opening, budget);
    if (!extraction.collect(root)) return std::nullopt;
    if (tables.game.side == Side::lower) return Certificate(extraction.adversary(ratio));
    tables.learned.drop_lists();
    return Certificate(extraction.map(ratio));
}

}  // namespace stretchproof
