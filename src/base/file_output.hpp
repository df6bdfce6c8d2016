// Files are written whole or not at all.
#pragma once

#include <string>
#include <string_view>
#include "stretchproof/files.hpp"

namespace stretchproof {

/// Writes beside `path` and renames on commit(), so an earlier file survives a full disk, an error or a kill.
/// The new file takes the mode of the old one. A device, a pipe, an open descriptor such as /dev/stdout, and "-" for
/// standard output are written in place. Every failure throws InputError. A wait for a reader throws
/// Stopped, once the thread's Budget or WriteLimits are spent.
class FileOutput {
  public:
    explicit FileOutput(std::string path);
    ~FileOutput();
    FileOutput(const FileOutput&) = delete;
    FileOutput& operator=(const FileOutput&) = delete;

    void write(std::string_view bytes);
    void flush();
    void commit();

  private:
    [[noreturn]] void fail() const;
    int open_temporary(unsigned mode);
    int open_in_place(bool is_pipe);
    void write_through(std::string_view bytes);
    bool wait_for_reader(int descriptor);

    std::string path_, target_, temporary_, buffer_;
    int descriptor_ = -1;
    bool may_block_ = false;                   // an inherited pipe or terminal, whose mode is not ours to change
    std::chrono::duration<double> overdue_{};  // time spent waiting past the limits
};

/// Creates the folder and its parents.
void make_folder(const std::string& path);

}  // namespace stretchproof
