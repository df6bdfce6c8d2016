#include "call.hpp"

#include <chrono>
#include <new>
#include <utility>

#include "stretchproof/error.hpp"
#include "stretchproof/files.hpp"

namespace stretchproof::python {

Call::Call(std::string command, Request::Values values)
    : command_(std::move(command)), request_(std::move(values), &closed_) {
    const auto run = [](void* self) -> void* {
        static_cast<Call*>(self)->work();
        return nullptr;
    };
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, 8 << 20);  // the library recurses deeply, and the default may be smaller
    const int failure = pthread_create(&thread_, &attributes, run, this);
    pthread_attr_destroy(&attributes);
    if (failure != 0) throw std::bad_alloc();
}

void Call::work() {
    Message outcome;
    try {
        const WriteLimits write_limits(request_.limits());
        outcome = run_command(command_, *this);
    } catch (const TooLarge& error) {
        outcome = {"TooLarge", error.what()};
    } catch (const InputError& error) {
        outcome = {"InputError", error.what()};
    } catch (const Stopped& error) {
        outcome = {"Stopped", error.what()};
    } catch (const std::bad_alloc&) {
        outcome = {"MemoryError", "memory ran out"};
    } catch (const std::exception& error) {
        outcome = {"InternalError", error.what()};
    }
    const std::lock_guard lock(mutex_);
    outcome_ = std::move(outcome);
    wake_.notify_all();
}

std::optional<Message> Call::next() {
    std::unique_lock lock(mutex_);
    wake_.wait_for(lock, std::chrono::milliseconds(20), [&] { return outcome_ || !questions_.empty(); });
    if (!questions_.empty()) return std::move(questions_.front()->message);
    return std::exchange(outcome_, std::nullopt);
}

void Call::answer(std::optional<int> value) {
    const std::lock_guard lock(mutex_);
    if (questions_.empty()) return;
    Question& question = *questions_.front();
    questions_.pop_front();
    question.answered = true;
    question.answer = value;
    question.wake.notify_one();
}

void Call::close() {
    {
        const std::lock_guard lock(mutex_);
        closed_ = true;
        for (Question* question : questions_) question->wake.notify_one();
        questions_.clear();
    }
    std::call_once(joined_, [&] { pthread_join(thread_, nullptr); });
}

std::optional<std::optional<int>> Call::wait_for_answer(Message message) {
    Question question{std::move(message)};
    std::unique_lock lock(mutex_);
    if (closed_) return std::nullopt;
    questions_.push_back(&question);
    wake_.notify_all();
    question.wake.wait(lock, [&] { return question.answered || closed_; });
    if (!question.answered) return std::nullopt;
    return std::make_optional(question.answer);
}

std::optional<int> Call::ask(Message message) {
    const std::optional<std::optional<int>> reply = wait_for_answer(std::move(message));
    if (!reply) throw Stopped("it was interrupted");
    return *reply;
}

}  // namespace stretchproof::python
