// The progress of long work, on standard error. On a terminal one line is rewritten. Elsewhere, as in the log of a
// batch job, a line is added now and then.
#pragma once

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>
#include <string_view>

#include "stretchproof/request.hpp"

namespace stretchproof::cli {

inline constexpr const char* erase_line = "\r\x1b[K";

class ProgressLine {
  public:
    ProgressLine() = default;
    ~ProgressLine() { erase(); }
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;

    void show(std::string_view sentence) {
        const double now = clock_.elapsed();
        if (now < due_) return;
        due_ = now + (on_terminal_ ? 0.1 : 10 + now / 10);
        is_shown_ = on_terminal_;
        const std::string line = fmt::format("{:.0f} s: {}.", now, sentence);
        std::fputs((on_terminal_ ? erase_line + line : line + '\n').c_str(), stderr);
    }

    void erase() {
        if (is_shown_) std::fputs(erase_line, stderr);
        is_shown_ = false;
    }

    CheckProgress of_checks() {
        return [this](std::size_t done, std::size_t all) {
            done == all ? erase() : show(fmt::format("{} of {} checks of the certificates are done", done, all));
        };
    }

  private:
    Deadline clock_{Limits()};
    bool on_terminal_ = isatty(STDERR_FILENO) != 0, is_shown_ = false;
    double due_ = on_terminal_ ? 0 : 5;
};

}  // namespace stretchproof::cli
