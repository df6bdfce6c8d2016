#include "base/process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>

#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

/// Starts the program in a process group of its own. Returns 0 or an error number.
int spawn_into(const std::vector<std::string>& words, int output, pid_t& child) {
    std::vector<char*> arguments;
    arguments.reserve(words.size() + 1);
    for (const std::string& word : words) arguments.push_back(const_cast<char*>(word.c_str()));
    arguments.push_back(nullptr);
    // A child of one rank must not take itself for that rank.
    std::string alone = "STRETCHPROOF_ALONE=1";
    std::vector<char*> environment{alone.data()};
    for (char** entry = environ; *entry != nullptr; ++entry) environment.push_back(*entry);
    environment.push_back(nullptr);
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    const int error = posix_spawnp(&child, arguments[0], &files, &attributes, arguments.data(), environment.data());
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return error;
}

}  // namespace

ProcessResult run_process(const std::vector<std::string>& words, double most_seconds, const Budget& budget) {
    budget.check();
    std::array<int, 2> ends{-1, -1};
    const double start = budget.elapsed();
    pid_t child = 0;
    const int error = pipe2(ends.data(), O_CLOEXEC) != 0 ? errno : spawn_into(words, ends[1], child);
    close(ends[1]);
    if (error != 0) {
        close(ends[0]);
        throw InputError(fmt::format("cannot run {}: {}", words[0], std::strerror(error)));
    }

    ProcessResult result;
    int status = 0;
    rusage usage{};
    int wait_error = 0;
    const auto has_ended = [&](int options) {
        pid_t ended = 0;
        while ((ended = wait4(child, &status, options, &usage)) < 0 && errno == EINTR) {
        }
        if (ended < 0) wait_error = errno;
        return ended != 0;
    };
    for (bool open = true; open || !has_ended(WNOHANG);) {
        if (budget.spent() || budget.elapsed() - start > most_seconds) {
            kill(-child, SIGKILL);
            has_ended(0);
            break;
        }
        pollfd readable{ends[0], POLLIN, 0};
        if (!open) usleep(50);  // the output ends a moment before the process does
        if (!open || poll(&readable, 1, 50) <= 0) continue;
        std::array<char, 4096> buffer;
        const ssize_t got = read(ends[0], buffer.data(), buffer.size());
        open = got != 0;
        if (got > 0 && result.output.size() < 1 << 16) result.output.append(buffer.data(), got);
    }
    result.seconds = budget.elapsed() - start;
    close(ends[0]);
    budget.check();
    if (wait_error != 0)  // as when SIGCHLD is ignored; `status` would then read as success
        throw InputError(fmt::format("cannot learn how {} ended: {}", words[0], std::strerror(wait_error)));
    if (WIFEXITED(status)) result.status = WEXITSTATUS(status);
    result.peak_bytes = static_cast<std::uint64_t>(usage.ru_maxrss) * 1024;
    return result;
}

}  // namespace stretchproof
