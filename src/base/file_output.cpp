#include "base/file_output.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <charconv>
#include <cstring>
#include <filesystem>
#include <map>
#include <mutex>
#include <optional>
#include <utility>

#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

namespace fs = std::filesystem;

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

FileOutput::FileOutput(std::string path) : path_(std::move(path)) {
    if (path_.empty()) throw InputError("the output path is empty");
    fs::path target = path_;
    const std::optional<int> inherited = follow_links(target);
    target_ = target;
    struct stat status {};
    const bool exists = (inherited ? fstat(*inherited, &status) : stat(target_.c_str(), &status)) == 0;
    if (exists) refuse_input(status, path_);
    int descriptor = -1;
    if (inherited) {
        std::fflush(stdout);
        descriptor = fcntl(*inherited, F_DUPFD_CLOEXEC, 0);
    } else if (exists && !S_ISREG(status.st_mode)) {
        descriptor = open(target_.c_str(), O_WRONLY | O_CLOEXEC);
    } else if (exists ? access(target_.c_str(), W_OK) == 0 : errno == ENOENT) {
        descriptor = open_temporary(exists ? 0600 : 0666);
        if (descriptor >= 0 && exists) {
            // Only root may give a file away, but any member may keep its group. Not every file system has either.
            [[maybe_unused]] const bool owned = fchown(descriptor, status.st_uid, status.st_gid) == 0 ||
                                                fchown(descriptor, static_cast<uid_t>(-1), status.st_gid) == 0;
            fchmod(descriptor, status.st_mode & 0777);
        }
    }
    if (descriptor < 0) fail();
    file_ = fdopen(descriptor, "wb");
    if (file_ != nullptr) return;
    close(descriptor);
    if (!temporary_.empty()) std::remove(temporary_.c_str());
    fail();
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
    if (file_ != nullptr) std::fclose(file_);
    if (!temporary_.empty()) std::remove(temporary_.c_str());
}

void FileOutput::fail() const {
    const char* cause = std::strerror(errno);
    throw InputError(fmt::format("cannot write {}: {}", output_name(path_), cause));
}

void FileOutput::write(std::string_view bytes) {
    if (!bytes.empty() && std::fwrite(bytes.data(), 1, bytes.size(), file_) != bytes.size()) fail();
}

void FileOutput::flush() {
    if (std::fflush(file_) != 0) fail();
}

void FileOutput::commit() {
    flush();
    if (!temporary_.empty() && fsync(fileno(file_)) != 0) fail();
    if (std::fclose(std::exchange(file_, nullptr)) != 0) fail();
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
