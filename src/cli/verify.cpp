#include "command.hpp"
#include "stretchproof/certificate.hpp"

namespace stretchproof::cli {
namespace {

Exit run_verify(const Arguments& arguments) {
    const Verification result = verify_file(arguments.text("FILE"), arguments.limits());
    arguments.print(ResultJson().of(result), (result.valid ? "Valid: " : "Invalid: ") + result.message);
    return result.valid ? Exit::holds : Exit::fails;
}

const Command verify_command({"verify", "Check a certificate of any kind, without searching", "lower.json",
                              Options{{"FILE", "", "The certificate, or - for standard input", true}} + limit_options(),
                              run_verify});

}  // namespace
}  // namespace stretchproof::cli
