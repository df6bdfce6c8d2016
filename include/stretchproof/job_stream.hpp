// Schedules a job list while it is read from a file or a pipe. If the algorithm has been given what it needs to know,
// each job is placed before the next is read. Otherwise up to a million jobs are held in memory first, so that their
// optimum or their total size can be computed.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "stretchproof/schedule.hpp"

namespace stretchproof {

struct StreamOptions {
    std::optional<Number> optimum{}, total{};  ///< of the whole list, if the caller knows them
    std::optional<Number> claim{};             ///< the ratio that the algorithm is held against
    bool rules = false;                        ///< whether `placed` wants the name of each rule
    std::function<void(const Number& size, int machine, std::string_view rule)> placed{};  ///< called for each job
};

/// The machines and rules of the jobs go to StreamOptions::placed; do not look for them here.
struct StreamResult : Schedule {
    /// False if a job found no rule or the ratio is above the claim. Nothing without a claim, or if the optimum is not
    /// known well enough to tell.
    std::optional<bool> within_claim{};
};

/// One pass over one list, by the thread that opened it.
class JobStream {
  public:
    /// Opens a file, or standard input for "-". The limits hold from now on, for reading and scheduling together.
    /// `interactive` is for a writer who waits for each job's machine before it sends the next. Throws InputError.
    explicit JobStream(const std::string& path, const JobListOptions& options = {}, const Limits& limits = {},
                       bool interactive = false);
    ~JobStream();

    /// The number of equal machines, if the file states it.
    std::optional<int> machines();
    /// Passes a sentence on to JobListOptions::on_notice, with the file's name, and only once.
    void notice(const std::string& sentence);
    /// Throws as stretchproof::schedule() does, and InputError if the jobs contradict `optimum` or `total`.
    StreamResult schedule(const Algorithm& algorithm, const StreamOptions& options = {});

  private:
    struct Source;
    std::unique_ptr<Source> source_;
};

}  // namespace stretchproof
