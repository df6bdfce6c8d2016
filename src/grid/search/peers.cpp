#include "grid/search/peers.hpp"

#include <cstring>
#include <stdexcept>
#include <thread>

namespace stretchproof {
namespace {

template <class Item>
void put_raw(std::span<const Item> items, std::string& text) {
    text.append(reinterpret_cast<const char*>(items.data()), items.size_bytes());
}

void require_sound_letter(bool sound) {
    if (!sound) throw std::logic_error("a letter from another rank is damaged");
}

template <class Item>
void take_raw(std::string_view& text, std::span<Item> items) {
    require_sound_letter(text.size() >= items.size_bytes());
    if (!items.empty()) std::memcpy(static_cast<void*>(items.data()), text.data(), items.size_bytes());
    text.remove_prefix(items.size_bytes());
}

}  // namespace

Peers::Peers(Mail& mail) : mail_(mail), paths_(mail.rank_count()), searching_(mail.rank_count() - 1) {}

void Peers::pack(const Memo& memo, std::string& memos) {
    // Not the header as it is: other threads may be writing its other fields.
    const Memo claim{.levels_id = memo.levels_id,
                     .job = memo.job,
                     .effort = memo.effort,
                     .adversary_wins = memo.adversary_wins,
                     .size = memo.size};
    put_raw(std::span(&claim, 1), memos);
    put_raw(memo.rooms(), memos);
}

void Peers::collect(int worker, std::string& memos, std::span<const LevelsId> path) {
    const std::lock_guard lock(mutex_);
    unsent_ += memos;
    memos.clear();
    if (worker >= std::ssize(own_paths_)) own_paths_.resize(worker + 1);
    own_paths_[worker].assign(path.begin(), path.end());
}

void Peers::send_known() {
    tables_->learned.for_each([&](const Memo& memo) {
        pack(memo, unsent_);
        if (unsent_.size() > 1 << 20) send(false);
    });
}

void Peers::send(bool last) {
    std::string text(sizeof(Heading), '\0');
    Heading heading{0, last ? 1U : 0U};
    {
        const std::lock_guard lock(mutex_);
        for (const std::vector<LevelsId>& path : own_paths_) {
            put_raw(std::span(path), text);
            heading.path_length += path.size();
        }
        text += unsent_;
        unsent_.clear();
    }
    own_.messages += mail_.rank_count() - 1;
    own_.bytes += text.size() * (mail_.rank_count() - 1);
    heading.traffic = own_;
    std::memcpy(text.data(), &heading, sizeof(Heading));
    mail_.post(std::move(text));
}

bool Peers::hold_letters() {
    for (int turn = 0; turn < 64 * ranks() && !dismissed_; ++turn) {
        std::optional<Mail::Letter> letter = mail_.fetch();
        if (!letter) break;
        const Mail::Letter& held = held_.emplace_back(std::move(*letter));
        std::string_view text = held.text;
        Heading heading;
        take_raw(text, std::span(&heading, 1));
        dismissed_ = held.sender == 0 && heading.last != 0;
    }
    return dismissed_;
}

std::optional<Mail::Letter> Peers::next_letter() {
    if (held_.empty()) return mail_.fetch();
    Mail::Letter letter = std::move(held_.front());
    held_.pop_front();
    return letter;
}

void Peers::mark(int sender, int change) {
    for (const LevelsId levels_id : paths_[sender])
        tables_->visitors(levels_id).fetch_add(change, std::memory_order_relaxed);
}

/// Without an arena, it notes only whether the sender has ended.
void Peers::receive(const Mail::Letter& letter, Learned::Arena* arena) {
    std::string_view text = letter.text;
    Heading heading;
    take_raw(text, std::span(&heading, 1));
    if (heading.last != 0) {
        --searching_;
        others_ += heading.traffic;
        dismissed_ = dismissed_ || letter.sender == 0;
    }
    if (arena == nullptr) return;
    mark(letter.sender, -1);
    require_sound_letter(heading.path_length <= text.size());
    paths_[letter.sender].resize(heading.path_length);
    take_raw(text, std::span(paths_[letter.sender]));
    mark(letter.sender, 1);
    while (!text.empty()) {
        Memo memo;
        take_raw(text, std::span(&memo, 1));
        rooms_.resize(memo.size);
        take_raw(text, std::span(rooms_));
        require_sound_letter(memo.levels_id < tables_->learned.positions());
        tables_->learned.add(*arena, memo.levels_id, memo.winner(), rooms_, memo.job, memo.effort);
    }
}

void Peers::trade(Learned::Arena& arena) {
    send(false);
    // Not all at once, so that a rank that is behind still minds its limits.
    for (int turn = 0; turn < 64 * mail_.rank_count(); ++turn) {
        const std::optional<Mail::Letter> letter = next_letter();
        if (!letter) break;
        receive(*letter, &arena);
    }
    if (dismissed_) throw Dismissed{};
}

Traffic Peers::finish(std::uint64_t positions, const Limits& limits) {
    using Clock = std::chrono::steady_clock;
    constexpr auto patience = std::chrono::milliseconds(300);  // mpirun kills a second after it has interrupted
    own_.positions = positions;
    own_paths_.clear();
    send(true);
    Learned::Arena arena;
    for (Clock::time_point calm = Clock::now(); searching_ > 0;) {
        if (const std::optional<Mail::Letter> letter = next_letter()) {
            receive(*letter, mail_.own_rank() == 0 && tables_ != nullptr ? &arena : nullptr);
            continue;
        }
        if (limits.cancel == nullptr || !*limits.cancel) calm = Clock::now();
        if (Clock::now() > calm + patience) {
            mail_.abandon();
            break;
        }
        std::this_thread::sleep_for(std::chrono::microseconds(200));
    }
    return others_ += own_;
}

}  // namespace stretchproof
