#include "base/ranks.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <future>
#include <optional>

#include "stretchproof/error.hpp"

#ifdef STRETCHPROOF_MPI_LIBRARY
#include <dlfcn.h>
#define OMPI_SKIP_MPICXX 1
#include <mpi.h>
#endif

namespace stretchproof {
namespace {

struct RankMessage {
    int sender = 0;
    std::string text;
};

/// A blocking receive would spin on a core that the searches need.
void pause_polling() { std::this_thread::sleep_for(std::chrono::milliseconds(2)); }

/// Copies that cannot reach each other would each do all the work, and write the same files. Slurm sets the first name
/// only under `srun`, and the launchers of MPICH and its relatives set the others.
void require_all_reached(int reached) {
    for (const char* name : {"SLURM_STEP_NUM_TASKS", "PMI_SIZE", "MV2_COMM_WORLD_SIZE"}) {
        const char* value = std::getenv(name);
        if (const long started = value == nullptr ? 0 : std::strtol(value, nullptr, 10); reached == 1 && started > 1)
            throw InputError(fmt::format(
                "a launcher started {} processes ({}), but they cannot share the work; use Open MPI's mpirun, "
                "`srun --mpi=pmix` or a single task, or set STRETCHPROOF_ALONE=1 if each has work of its own",
                started, name));
    }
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
    }

    /// In pieces, since MPI counts bytes in an int. The last piece is the one that is not full.
    void send(int receiver, std::string_view text) const {
        for (std::size_t at = 0; at <= text.size(); at += piece_bytes) {
            const std::string_view piece = text.substr(at, piece_bytes);
            find<decltype(&MPI_Send)>("MPI_Send")(piece.data(), static_cast<int>(piece.size()), byte_, receiver, 0,
                                                  world_);
        }
    }

    std::optional<RankMessage> poll() const {
        int waiting = 0;
        MPI_Status status;
        find<decltype(&MPI_Iprobe)>("MPI_Iprobe")(MPI_ANY_SOURCE, 0, world_, &waiting, &status);
        if (waiting == 0) return std::nullopt;
        RankMessage message{status.MPI_SOURCE, {}};
        std::string piece(piece_bytes, '\0');
        for (int length = piece_bytes; length == piece_bytes; message.text.append(piece, 0, length)) {
            find<decltype(&MPI_Recv)>("MPI_Recv")(piece.data(), piece_bytes, byte_, message.sender, 0, world_, &status);
            find<decltype(&MPI_Get_count)>("MPI_Get_count")(&status, byte_, &length);
        }
        return message;
    }

    void finish() const { finalize_(); }

  private:
    static constexpr int piece_bytes = 1 << 16;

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
};

#else

class RankLink::Mpi {
  public:
    Mpi(int& /*rank*/, int& /*count*/) {
        throw InputError("this program was built without Open MPI; run it without a launcher, and it uses threads");
    }
    void send(int /*receiver*/, std::string_view /*text*/) const {}
    std::optional<RankMessage> poll() const { return std::nullopt; }
    void finish() const {}
};

#endif

RankLink::RankLink() {
    mpi_ = std::make_unique<Mpi>(rank_, count_);
    if (leads()) serving_ = count_ - 1;
}

std::unique_ptr<Ranks> Ranks::join() {
    if (const char* alone = std::getenv("STRETCHPROOF_ALONE"); alone != nullptr && alone == std::string_view("1"))
        return nullptr;
    // mpirun sets the first, and Slurm's `srun --mpi=pmix` the second.
    const bool launched = std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr || std::getenv("PMIX_RANK") != nullptr;
    std::unique_ptr<Ranks> ranks = launched ? std::make_unique<RankLink>() : nullptr;
    // Under Slurm, mpirun starts its helpers with srun, and a rank inherits their count.
    if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr) require_all_reached(ranks ? ranks->count() : 1);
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
    const std::unique_ptr<Mpi> mpi = std::move(mpi_);
    if (!mpi) return;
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

void RankLink::serve(const Work& work) {
    for (std::string result;;) {
        mpi_->send(0, result);
        std::optional<RankMessage> task;
        while (!(task = mpi_->poll())) pause_polling();
        if (task->text.empty()) return;
        result = work(task->text);
    }
}

}  // namespace stretchproof
