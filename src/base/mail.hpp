// Messages among processes that work on one search. Under mpirun this is MPI; the tests put threads in its place.
#pragma once

#include <optional>
#include <string>

#include "base/budget.hpp"

namespace stretchproof {

/// For one thread. The letters of one sender arrive in order, but at any time.
class Mail {
  public:
    struct Letter {
        int sender = 0;
        std::string text;
    };

    Mail() = default;
    Mail(const Mail&) = delete;
    Mail& operator=(const Mail&) = delete;
    virtual ~Mail() = default;

    virtual int own_rank() const = 0;
    virtual int rank_count() const = 0;
    /// For rank 0: waits until all others are free, and gives each this task. Throws Stopped, and then gives it to
    /// none.
    virtual void call_all(const std::string& task, const Budget& budget) = 0;
    /// To every other rank. It does not wait for them.
    virtual void post(std::string text) = 0;
    virtual std::optional<Letter> fetch() = 0;
    /// Says that a rank may be dead, so that nothing waits for the others any more.
    virtual void abandon() = 0;
};

}  // namespace stretchproof
