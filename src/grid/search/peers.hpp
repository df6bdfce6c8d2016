// The other ranks that work on the same search (docs/method/ranks.md).
//
// Ranks work together as threads do. Each sends the others its new memos and the positions that it is inside of. A
// memo is true whenever it arrives, and the positions only steer, so delay costs time and changes no verdict. Rank 0
// ends the search. It has every memo by then, and makes and checks the certificate.
#pragma once

#include <deque>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "base/mail.hpp"
#include "grid/search/tables.hpp"
#include "stretchproof/bound.hpp"

namespace stretchproof {

class Peers {
  public:
    /// trade() throws this once rank 0 has ended the search.
    struct Dismissed {};

    explicit Peers(Mail& mail);
    /// Until this is called, the rank takes no part, and only finish() may be.
    void attach(Tables& tables) { tables_ = &tables; }

    int ranks() const { return static_cast<int>(paths_.size()); }

    static void pack(const Memo& memo, std::string& memos);
    /// For any thread: takes its packed memos and its present stack, to go out with the next trade().
    void collect(int worker, std::string& memos, std::span<const LevelsId> path);

    /// The rest is for the thread of the mail. This sends what is known already, while no worker runs.
    void send_known();
    /// Before attach(): keeps the letters that have come for later. True once rank 0 has ended the search.
    bool hold_letters();
    void trade(Learned::Arena& arena);
    /// Sends the last letter, and reads up to the last one of every other rank; or gives up on them after an interrupt.
    /// Returns the sums over all ranks.
    Traffic finish(std::uint64_t positions, const Limits& limits);

  private:
    /// A letter is this, the stacks, and the memos.
    struct Heading {
        std::uint64_t path_length = 0, last = 0;
        Traffic traffic{};  // of the sender so far
    };

    void send(bool last);
    std::optional<Mail::Letter> next_letter();
    void receive(const Mail::Letter& letter, Learned::Arena* arena);
    void mark(int sender, int change);

    Mail& mail_;
    Tables* tables_ = nullptr;
    std::mutex mutex_;  // for the next two
    std::string unsent_;
    std::vector<std::vector<LevelsId>> own_paths_;  // by worker
    std::vector<std::vector<LevelsId>> paths_;      // by rank
    std::deque<Mail::Letter> held_;
    std::vector<Room> rooms_;
    int searching_;  // other ranks that have not sent their last letter
    bool dismissed_ = false;
    Traffic own_, others_;
};

}  // namespace stretchproof
