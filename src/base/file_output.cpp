#include "base/file_output.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <utility>

#include "stretchproof/error.hpp"

namespace stretchproof {

FileOutput::FileOutput(std::string path) : path_(std::move(path)), target_(path_) {
    namespace fs = std::filesystem;
    if (path_.empty()) throw InputError("the output path is empty");
    std::error_code ignored;
    const fs::file_status status = fs::status(path_, ignored);
    if (fs::exists(status) && !fs::is_regular_file(status)) {
        file_ = std::fopen(path_.c_str(), "wb");
    } else {
        if (fs::exists(status)) {
            if (access(path_.c_str(), W_OK) != 0) fail();
            target_ = fs::canonical(path_, ignored);  // write through a link, and keep the link
        }
        static std::atomic<unsigned> serial = 0;
        temporary_ = fmt::format("{}.{}-{}.partial", target_, getpid(), serial++);
        file_ = std::fopen(temporary_.c_str(), "wb");
    }
    if (file_ == nullptr) fail();
}

FileOutput::~FileOutput() {
    if (file_ != nullptr) std::fclose(file_);
    if (!temporary_.empty()) std::remove(temporary_.c_str());
}

void FileOutput::fail() const { throw InputError(fmt::format("cannot write {}: {}", path_, std::strerror(errno))); }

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
    if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
    temporary_.clear();
}

void write_file(const std::string& path, std::string_view bytes) {
    FileOutput file(path);
    file.write(bytes);
    file.commit();
}

void require_writable(const std::string& path) {
    std::error_code ignored;
    if (std::filesystem::is_other(path, ignored)) return;  // a probe would reach whoever reads the pipe or device
    FileOutput probe(path);
    probe.write("\n");
    probe.flush();
}

void make_folder(const std::string& path) {
    std::error_code error;
    std::filesystem::create_directories(path, error);
    if (error) throw InputError(fmt::format("cannot create the folder {}: {}", path, error.message()));
}

}  // namespace stretchproof
