#include <fmt/core.h>

#include "command.hpp"
#include "progress.hpp"
#include "stretchproof/export.hpp"

namespace stretchproof::cli {
namespace {

Exit run_export(const Arguments& arguments) {
    const bool to_file = arguments.text("--out", "-") != "-";
    ExportOptions options = export_options(arguments);
    ProgressLine progress;
    options.on_checking = progress.of_checks();
    if (arguments.has("FILE"))
        for (const std::string& input : export_inputs(arguments.text("FILE"))) protect_input(input);
    require_writable(arguments.text("--out", "-"));
    if (arguments.has("FILE") == arguments.has("--algorithm"))
        throw InputError("give either a certificate FILE or --algorithm");
    const std::string text = arguments.has("FILE") ? export_file(arguments.text("FILE"), options)
                                                   : export_algorithm(arguments.text("--algorithm"), options);
    Json object = Json::object({{"format", export_format_name(options.format)}});
    if (to_file) {
        write_file(arguments.text("--out"), text);
        object["file"] = arguments.text("--out");
        arguments.print(object, fmt::format("Wrote {}.", arguments.text("--out")));
    } else {
        object["text"] = text;
        write_file("-", arguments.json() ? object.dump() + '\n' : text);
    }
    return Exit::holds;
}

const Command export_command(
    {"export", "Draw a proof or the safe sets, make a page to play it, or write it for another checker",
     "lower.json --out tree.svg",
     Options{
         {"FILE", "",
          "An adversary, a formula certificate, lessons, or a map for two machines; for html also the folder of a "
          "range"},
         {"--algorithm", "A", "Instead of FILE: safe-set or a rule file, whose safe sets are drawn"},
         {"--speed", "S", "With a rule file: the speeds are 1 and S"},
         {"--ratio", "R", "With a rule file: in place of its own ratio"},
         {"--format", "FORMAT",
          "svg, dot, tikz, boehm-simon, coq, text, html, json or outline (default: by the ending of --out, or svg)"},
         {"--out", "FILE", "Where to write (default: standard output)"}} +
         limit_options(),
     run_export});

}  // namespace
}  // namespace stretchproof::cli
