// One call of the library, on a thread of its own. No thread of the library ever touches the interpreter: whatever
// needs Python, such as placing a job or showing progress, is a message that the caller fetches and answers. So the
// caller is free to notice Ctrl-C, and there is no lock to deadlock on.
#pragma once

#include <pthread.h>

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "stretchproof/request.hpp"

namespace stretchproof::python {

struct Message {
    /// "place", "progress" and "notice" wait for an answer. The last is "result", or the class of an exception.
    std::string kind;
    std::string text;                  ///< JSON, the lines of "place", or a sentence
    std::vector<std::string> files{};  ///< the certificates, which the JSON names by their index
};

class Call {
  public:
    /// Starts the work. Throws std::bad_alloc if there is no thread for it.
    Call(std::string command, Request::Values values);
    ~Call() { close(); }

    // For the caller.

    /// The next message, unless that takes more than a moment.
    std::optional<Message> next();
    /// Answers the message that next() returned last.
    void answer(std::optional<int> value);
    /// Cancels the work, and waits until it has ended.
    void close();

    // For the work, from any of its threads.

    /// Waits for the caller's answer. Throws Stopped once the call is closed.
    std::optional<int> ask(Message message);
    /// Waits until the caller has seen the message, or has closed the call.
    void tell(Message message) { wait_for_answer(std::move(message)); }
    const Request& request() const { return request_; }

  private:
    struct Question {
        Message message;
        bool answered = false;
        std::optional<int> answer{};
        std::condition_variable wake{};
    };
    /// The outer value is missing if the call was closed first.
    std::optional<std::optional<int>> wait_for_answer(Message message);
    void work();

    std::string command_;
    std::atomic<bool> closed_ = false;
    Request request_;
    std::mutex mutex_;
    std::condition_variable wake_;
    std::deque<Question*> questions_;  // each lives on the stack of the thread that waits for its answer
    std::optional<Message> outcome_;
    pthread_t thread_{};
    std::once_flag joined_;
};

/// Runs the library's call of this name. commands.cpp defines it.
Message run_command(const std::string& command, Call& call);

}  // namespace stretchproof::python
