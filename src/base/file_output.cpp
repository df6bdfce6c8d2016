#include "base/file_output.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <charconv>
#include <climits>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <map>
#include <mutex>
#include <optional>
#include <utility>

#include "base/budget.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

namespace fs = std::filesystem;

thread_local const WriteLimits* newest_write_limits = nullptr;

std::mutex inputs_mutex;
std::map<std::pair<dev_t, ino_t>, std::string> protected_inputs;

void refuse_input(const struct stat& status, const std::string& path) {
    const std::lock_guard lock(inputs_mutex);
    if (const auto input = protected_inputs.find({status.st_dev, status.st_ino}); input != protected_inputs.end())
        throw InputError(fmt::format("cannot write {}: that would destroy the input {}; choose another name",
                                     output_name(path), input->second));
}

fs::path folder_of(const fs::path& path) { return path.has_parent_path() ? path.parent_path() : "."; }

/// Follows links, so that they are written through and kept. If the path stands for an open descriptor, returns that:
/// to open its file again would lose the position, and the mode of `>>`.
std::optional<int> follow_links(fs::path& path) {
    if (path == "-") return STDOUT_FILENO;
    std::error_code ignored;
    for (int links = 0; links < 40; ++links) {
        const std::string name = path.filename();
        int descriptor = 0;
        if (std::from_chars(name.data(), name.data() + name.size(), descriptor).ec == std::errc() &&
            fs::equivalent(folder_of(path), "/proc/self/fd", ignored))
            return descriptor;
        if (!fs::is_symlink(path, ignored)) break;
        path = path.parent_path() / fs::read_symlink(path, ignored);
    }
    return std::nullopt;
}

/// Until its folder is synced, a crash can undo a rename. Some file systems cannot do that, which is no error.
bool sync_folder(const fs::path& folder) {
    const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0) return true;
    const bool synced = fsync(descriptor) == 0 || (errno != EIO && errno != ENOSPC && errno != EDQUOT);
    close(descriptor);
    return synced;
}

}  // namespace

WriteLimits::WriteLimits(const Limits& limits) : limits_(limits), outer_(std::exchange(newest_write_limits, this)) {}

WriteLimits::~WriteLimits() { newest_write_limits = outer_; }

void WriteLimits::check_current() {
    if (newest_write_limits == nullptr) return;
    const Limits& limits = newest_write_limits->limits_;
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - newest_write_limits->start_;
    if (limits.cancel != nullptr && limits.cancel->load()) throw Stopped("it was interrupted");
    if (limits.seconds > 0 && elapsed.count() >= limits.seconds)
        throw Stopped(fmt::format("the time limit of {:.6g} s was reached", limits.seconds));
}

FileOutput::FileOutput(std::string path) : path_(std::move(path)) {
    if (path_.empty()) throw InputError("the output path is empty");
    fs::path target = path_;
    const std::optional<int> inherited = follow_links(target);
    target_ = target;
    struct stat status {};
    const bool exists = (inherited ? fstat(*inherited, &status) : stat(target_.c_str(), &status)) == 0;
    if (exists) refuse_input(status, path_);
    if (inherited) {
        std::fflush(stdout);
        descriptor_ = fcntl(*inherited, F_DUPFD_CLOEXEC, 0);
        may_block_ = !S_ISREG(status.st_mode);
    } else if (exists && !S_ISREG(status.st_mode)) {
        descriptor_ = open_in_place(S_ISFIFO(status.st_mode));
    } else if (exists ? access(target_.c_str(), W_OK) == 0 : errno == ENOENT) {
        descriptor_ = open_temporary(exists ? 0600 : 0666);
        if (descriptor_ >= 0 && exists) {
            // Only root may give a file away, but any member may keep its group. Not every file system has either.
            [[maybe_unused]] const bool owned = fchown(descriptor_, status.st_uid, status.st_gid) == 0 ||
                                                fchown(descriptor_, static_cast<uid_t>(-1), status.st_gid) == 0;
            fchmod(descriptor_, status.st_mode & 0777);
        }
    }
    if (descriptor_ < 0) fail();
}

/// Without O_NONBLOCK, opening a named pipe would wait for its reader, past any limit.
int FileOutput::open_in_place(bool is_pipe) {
    for (;; wait_for_reader(-1)) {
        const int descriptor = open(target_.c_str(), O_WRONLY | O_NONBLOCK | O_CLOEXEC);
        if (descriptor >= 0 || !is_pipe || errno != ENXIO) return descriptor;
    }
}

/// Processes on two hosts can have the same number and share a folder, so the name must be new.
int FileOutput::open_temporary(unsigned mode) {
    static std::atomic<unsigned> serial = 0;
    for (;;) {
        temporary_ = fmt::format("{}.{}-{}.partial", target_, getpid(), serial++);
        const int descriptor = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        if (descriptor >= 0 || errno != EEXIST) return descriptor;
    }
}

FileOutput::~FileOutput() {
    if (descriptor_ >= 0) close(descriptor_);
    if (!temporary_.empty()) std::remove(temporary_.c_str());
}

void FileOutput::fail() const {
    const char* cause = std::strerror(errno);
    throw InputError(fmt::format("cannot write {}: {}", output_name(path_), cause));
}

/// Waits a moment, or until the descriptor takes bytes, and says whether it does. What was found before a limit is
/// written after it, so a reader that keeps up gets a little more time.
bool FileOutput::wait_for_reader(int descriptor) {
    const auto start = std::chrono::steady_clock::now();
    pollfd file{descriptor, POLLOUT, 0};
    if (poll(&file, 1, 0) > 0) return true;
    const int ready = poll(&file, 1, 20);
    try {
        WriteLimits::check_current();
        Budget::check_current();
    } catch (const Stopped& stop) {
        if ((overdue_ += std::chrono::steady_clock::now() - start) > std::chrono::milliseconds(500))
            throw Stopped(fmt::format("{} while {} waited for its reader", stop.what(), output_name(path_)));
    }
    return ready > 0;
}

void FileOutput::write_through(std::string_view bytes) {
    while (!bytes.empty()) {
        if (may_block_ && !wait_for_reader(descriptor_)) continue;
        // A pipe that is ready takes PIPE_BUF bytes without blocking.
        const ssize_t written = ::write(descriptor_, bytes.data(),
                                        may_block_ ? std::min<std::size_t>(bytes.size(), PIPE_BUF) : bytes.size());
        if (written >= 0) {
            bytes.remove_prefix(written);
        } else if (errno == EAGAIN || errno == EINTR) {
            wait_for_reader(descriptor_);
        } else {
            fail();
        }
    }
}

void FileOutput::write(std::string_view bytes) {
    constexpr std::size_t most_buffered = 1 << 16;
    if (buffer_.size() + bytes.size() > most_buffered) flush();
    if (bytes.size() > most_buffered) return write_through(bytes);
    buffer_ += bytes;
}

void FileOutput::flush() {
    write_through(buffer_);
    buffer_.clear();
}

void FileOutput::commit() {
    flush();
    if (!temporary_.empty() && fsync(descriptor_) != 0) fail();
    if (close(std::exchange(descriptor_, -1)) != 0) fail();
    if (temporary_.empty()) return;
    if (std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
    temporary_.clear();
    if (!sync_folder(folder_of(target_))) fail();
}

void require_writable(const std::string& path) {
    std::error_code ignored;
    fs::path target = path;
    const bool inherited = follow_links(target).has_value();
    if (!inherited && fs::is_other(path, ignored)) return;  // a probe would reach whoever reads the pipe or device
    FileOutput probe(path);
    if (!inherited) probe.write("\n");
    probe.flush();
}

void protect_input(const std::string& path) {
    struct stat status {};
    if ((path == "-" ? fstat(STDIN_FILENO, &status) : stat(path.c_str(), &status)) != 0 || !S_ISREG(status.st_mode))
        return;
    const std::lock_guard lock(inputs_mutex);
    protected_inputs[{status.st_dev, status.st_ino}] = path == "-" ? "on standard input" : path;
}

std::string output_name(const std::string& path) { return path == "-" ? "standard output" : path; }

void make_folder(const std::string& path) {
    if (path == "-" || path.starts_with("-/"))
        throw InputError("this command writes a folder, so it cannot write to standard output");
    std::error_code error;
    std::filesystem::create_directories(path, error);
    if (error) throw InputError(fmt::format("cannot create the folder {}: {}", path, error.message()));
}

}  // namespace stretchproof
