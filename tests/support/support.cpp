#define DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN
#include "support/support.hpp"

#include <fmt/core.h>
#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>

#include "base/file_output.hpp"
#include "base/text_input.hpp"

namespace stretchproof {

doctest::String toString(const Rational& value) { return value.str().c_str(); }
doctest::String toString(const Number& value) { return value.str().c_str(); }

namespace test {

std::string source_path(std::string_view relative) { return fmt::format("{}/{}", STRETCHPROOF_SOURCE, relative); }
std::string on_ranks([[maybe_unused]] int count) {
#ifdef STRETCHPROOF_MPIRUN
    // Shared memory and loopback only. Sanitizers cannot follow Open MPI's own memory and threads.
    return "ASAN_OPTIONS=detect_leaks=0 TSAN_OPTIONS=ignore_noninstrumented_modules=1 " STRETCHPROOF_MPIRUN
           " --allow-run-as-root --oversubscribe --timeout 120 --mca pml ob1 --mca btl self,vader"
           " --mca oob_tcp_if_include lo --mca btl_vader_single_copy_mechanism none --mca plm isolated"
           " -np " +
           std::to_string(count) + " stretchproof ";
#else
    return "";
#endif
}

std::string program_path() { return STRETCHPROOF_PROGRAM; }

Folder::Folder() : path_(std::filesystem::temp_directory_path() / "stretchproof-test-XXXXXX") {
    if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("cannot create a scratch folder");
}

Folder::~Folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::string Folder::write(std::string_view name, std::string_view bytes) const {
    write_file(path(name), bytes);
    return path(name);
}

Outcome Folder::shell(const std::string& command) const {
    const std::string programs = std::filesystem::path(program_path()).parent_path();
    const int status = std::system(
        fmt::format("cd '{}' && PATH='{}':\"$PATH\" && ({}\n) >.out 2>.err </dev/null", path_, programs, command)
            .c_str());
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_text(path(".out")), read_text(path(".err"))};
}

}  // namespace test
}  // namespace stretchproof
