#include "base/ranks.hpp"

#include <fmt/core.h>

#include <cstdio>
#include <deque>
#include <future>
#include <optional>
#include <utility>

#include "base/launcher.hpp"
#include "stretchproof/error.hpp"

#ifdef STRETCHPROOF_MPI_LIBRARY
#include <dlfcn.h>
#define OMPI_SKIP_MPICXX 1
#include <mpi.h>
#endif

namespace stretchproof {
namespace {

using RankMessage = Mail::Letter;

/// A blocking receive would spin on a core that the searches need.
void pause_polling() { std::this_thread::sleep_for(std::chrono::microseconds(500)); }

/// Copies that cannot reach each other would each do all the work, and write the same files.
void require_all_reached(const Launch& launch, int reached) {
    if (reached >= launch.processes) return;
    throw InputError(fmt::format(
        "a launcher started {} processes ({}), but they cannot share the work; use {}, or set STRETCHPROOF_ALONE=1 if "
        "each has work of its own",
        launch.processes, launch.variable,
        launch.by_mpirun ? "the mpirun of the Open MPI that this program was built with"
                         : "Open MPI's mpirun, `srun --mpi=pmix` or a single task"));
}

}  // namespace

#ifdef OPEN_MPI

/// Only the thread that made it may use it. A failed call ends all ranks, which is MPI's default.
class RankLink::Mpi {
  public:
    Mpi(int& rank, int& count) {
        for (const char* name : {STRETCHPROOF_MPI_LIBRARY, "libmpi.so.40"})
            if (library_ == nullptr) library_ = dlopen(name, RTLD_NOW | RTLD_GLOBAL);
        if (library_ == nullptr) throw InputError(fmt::format("cannot load Open MPI: {}", dlerror()));
        world_ = find<MPI_Comm>("ompi_mpi_comm_world");
        byte_ = find<MPI_Datatype>("ompi_mpi_byte");
        int provided = 0;
        find<decltype(&MPI_Init_thread)>("MPI_Init_thread")(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
        if (provided < MPI_THREAD_FUNNELED)
            throw InputError("this Open MPI does not allow a process to have threads (MPI_THREAD_FUNNELED)");
        find<decltype(&MPI_Comm_rank)>("MPI_Comm_rank")(world_, &rank);
        find<decltype(&MPI_Comm_size)>("MPI_Comm_size")(world_, &count);
        finalize_ = find<decltype(&MPI_Finalize)>("MPI_Finalize");
        probe_ = find<decltype(probe_)>("MPI_Iprobe");
        count_of_ = find<decltype(count_of_)>("MPI_Get_count");
        receive_ = find<decltype(receive_)>("MPI_Recv");
        start_sending_ = find<decltype(start_sending_)>("MPI_Isend");
        test_ = find<decltype(test_)>("MPI_Test");
        outboxes_.resize(count);
        for (Channel* channel : {&tasks_, &letters_}) channel->begun.resize(count);
    }

    void send(int receiver, std::string_view text) const {
        for (const std::string_view piece : tasks_.pieces(text))
            find<decltype(&MPI_Send)>("MPI_Send")(piece.data(), static_cast<int>(piece.size()), byte_, receiver,
                                                  tasks_.tag, world_);
    }
    std::optional<RankMessage> poll() { return receive(tasks_); }

    void post(int receiver, const std::shared_ptr<const std::string>& text) {
        for (const std::string_view piece : letters_.pieces(*text)) outboxes_[receiver].push_back({text, piece});
        pump(receiver);
    }
    std::optional<RankMessage> fetch() { return receive(letters_); }

    void finish() {
        for (int receiver = 0; receiver < std::ssize(outboxes_); ++receiver)
            while (!outboxes_[receiver].empty()) pump(receiver);
        finalize_();
    }

  private:
    /// A text travels in pieces, since MPI counts bytes in an int. The last piece is the one that is not full.
    struct Channel {
        int tag, piece_bytes;
        std::vector<std::string> begun{};  // by sender

        std::vector<std::string_view> pieces(std::string_view text) const {
            std::vector<std::string_view> result;
            for (std::size_t at = 0; at <= text.size(); at += piece_bytes)
                result.push_back(text.substr(at, piece_bytes));
            return result;
        }
    };
    struct Outgoing {
        std::shared_ptr<const std::string> text;  // keeps the piece alive
        std::string_view piece;
        std::optional<MPI_Request> request{};
    };

    /// Only a few letters to one rank are under way at a time, since MPI slows down with thousands.
    void pump(int receiver) {
        std::deque<Outgoing>& outbox = outboxes_[receiver];
        for (int sent = 1; sent != 0 && !outbox.empty();) {
            for (std::size_t i = 0; i < std::min<std::size_t>(outbox.size(), 16); ++i)
                if (Outgoing& letter = outbox[i]; !letter.request)
                    start_sending_(letter.piece.data(), static_cast<int>(letter.piece.size()), byte_, receiver,
                                   letters_.tag, world_, &letter.request.emplace());
            test_(&*outbox.front().request, &sent, MPI_STATUS_IGNORE);
            if (sent != 0) outbox.pop_front();
        }
    }

    /// Nothing unless the last piece of some text has come.
    std::optional<RankMessage> receive(Channel& channel) {
        for (;;) {
            int waiting = 0, length = 0;
            MPI_Status status;
            probe_(MPI_ANY_SOURCE, channel.tag, world_, &waiting, &status);
            if (waiting == 0) break;
            count_of_(&status, byte_, &length);
            const int sender = status.MPI_SOURCE;
            std::string& text = channel.begun[sender];
            text.resize(text.size() + length);
            receive_(text.data() + text.size() - length, length, byte_, sender, channel.tag, world_, &status);
            if (length < channel.piece_bytes) return RankMessage{sender, std::exchange(text, {})};
        }
        for (int receiver = 0; receiver < std::ssize(outboxes_); ++receiver) pump(receiver);
        return std::nullopt;
    }

    template <class Pointer>
    Pointer find(const char* name) const {
        void* address = dlsym(library_, name);
        if (address == nullptr) throw InputError(fmt::format("the MPI library has no {}; it must be Open MPI", name));
        return reinterpret_cast<Pointer>(address);
    }

    void* library_ = nullptr;
    MPI_Comm world_{};
    MPI_Datatype byte_{};
    int (*finalize_)() = nullptr;
    decltype(&MPI_Iprobe) probe_ = nullptr;
    decltype(&MPI_Get_count) count_of_ = nullptr;
    decltype(&MPI_Recv) receive_ = nullptr;
    decltype(&MPI_Isend) start_sending_ = nullptr;
    decltype(&MPI_Test) test_ = nullptr;
    Channel tasks_{0, 1 << 16}, letters_{1, 1 << 18};
    std::vector<std::deque<Outgoing>> outboxes_;  // by receiver
};

#else

class RankLink::Mpi {
  public:
    Mpi(int& /*rank*/, int& /*count*/) {
        throw InputError("this program was built without Open MPI; run it without a launcher, and it uses threads");
    }
    void send(int /*receiver*/, std::string_view /*text*/) const {}
    std::optional<RankMessage> poll() const { return std::nullopt; }
    void post(int /*receiver*/, const std::shared_ptr<const std::string>& /*text*/) const {}
    std::optional<RankMessage> fetch() const { return std::nullopt; }
    void finish() const {}
};

#endif

RankLink::RankLink() {
    mpi_ = std::make_unique<Mpi>(rank_, count_);
    if (leads()) serving_ = count_ - 1;
}

std::unique_ptr<Ranks> Ranks::join_if_reached() {
    if (!launched_for_mpi()) return nullptr;
    const Launch launch = own_launch();
    std::unique_ptr<Ranks> ranks;
    try {
        ranks = std::make_unique<RankLink>();
    } catch (const InputError&) {
        if (launch.variable != nullptr && launch.processes == 1) return nullptr;  // a single task needs no MPI
        throw;
    }
    // Under the mpirun of another version, each process takes itself for the only one.
    require_all_reached(launch, ranks->count());
    if (const std::string advice = binding_advice(); ranks->leads() && !advice.empty())
        std::fprintf(stderr, "stretchproof: %s\n", advice.c_str());
    return ranks;
}

std::unique_ptr<Ranks> Ranks::join() {
    std::unique_ptr<Ranks> ranks = join_if_reached();
    if (!ranks) require_all_reached(own_launch(), 1);
    return ranks;
}

RankLink::~RankLink() {
    // Rank 0 would wait for ever for a rank that failed. One that exits without finishing makes mpirun end them all.
    if (!leads() && std::uncaught_exceptions() > 0) return;
    try {
        leave();
    } catch (const std::exception& error) {
        std::fprintf(stderr, "stretchproof: %s\n", error.what());
    }
}

RankLink& RankLink::of(Ranks& ranks) {
    auto& link = static_cast<RankLink&>(ranks);
    if (!link.mpi_) throw InputError("these ranks have served a call already, and have left MPI");
    return link;
}

void RankLink::leave() {
    if (abandoned_) return;  // MPI may still be reading the letters that were posted
    const std::unique_ptr<Mpi> mpi = std::move(mpi_);
    if (!mpi) return;
    for (const int rank : free_) mpi->send(rank, "");
    serving_ -= static_cast<int>(free_.size());
    for (; serving_ > 0; pause_polling()) {
        if (const std::optional<RankMessage> message = mpi->poll()) {
            mpi->send(message->sender, "");
            --serving_;
        }
    }
    mpi->finish();
}

void RankLink::lead(const std::function<std::string()>& next, const Work& work, const Done& done,
                    const Budget& budget) {
    const auto next_task = [&] { return budget.spent() ? "" : next(); };
    std::future<std::string> own;
    do {
        if (own.valid() && own.wait_for(std::chrono::seconds(0)) == std::future_status::ready) done(own.get());
        if (!own.valid())
            if (std::string task = next_task(); !task.empty())
                own = std::async(std::launch::async, work, std::move(task));
        if (const std::optional<RankMessage> message = mpi_->poll()) {
            // The rank gets its answer first, so that an error in `done` leaves none waiting.
            const std::string task = next_task();
            mpi_->send(message->sender, task);
            if (task.empty()) --serving_;
            if (!message->text.empty()) done(message->text);
        } else {
            pause_polling();
        }
    } while (own.valid() || serving_ > 0);
}

void RankLink::call_all(const std::string& task, const Budget& budget) {
    if (abandoned_) throw Stopped("a rank was lost");
    while (std::ssize(free_) < serving_) {
        if (const std::optional<RankMessage> message = mpi_->poll()) {
            free_.push_back(message->sender);
        } else {
            budget.check();
            pause_polling();
        }
    }
    for (const int rank : std::exchange(free_, {})) mpi_->send(rank, task);
}

void RankLink::post(std::string text) {
    const auto shared = std::make_shared<const std::string>(std::move(text));
    for (int receiver = 0; receiver < count_; ++receiver)
        if (receiver != rank_) mpi_->post(receiver, shared);
}

std::optional<Mail::Letter> RankLink::fetch() { return mpi_->fetch(); }

void RankLink::serve(const Work& work) {
    for (std::string result; !abandoned_;) {
        mpi_->send(0, result);
        std::optional<RankMessage> task;
        while (!(task = mpi_->poll())) pause_polling();
        if (task->text.empty()) return;
        result = work(task->text);
    }
}

}  // namespace stretchproof
