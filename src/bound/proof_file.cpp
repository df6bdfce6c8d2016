#include "bound/proof_file.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <utility>

#include "base/packed_output.hpp"
#include "base/text_input.hpp"
#include "formats/formula.hpp"
#include "formats/header.hpp"
#include "formats/rules.hpp"
#include "stretchproof/certificate.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

namespace fs = std::filesystem;
using FileBytes = std::istreambuf_iterator<char>;

/// The same for as long as the file is; empty unless it is a regular file.
std::string stamp_of(const std::string& path) {
    struct stat status {};
    if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return "";
    return fmt::format("{} {} {} {}", status.st_ino, status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
}

template <class Iterator>
bool file_holds(const fs::path& path, Iterator first, Iterator last) {
    std::ifstream file(path, std::ios::binary);
    return file && std::equal(FileBytes(file), FileBytes(), first, last);
}

std::string kept_prefix(const fs::path& path) { return path.stem().string() + ".kept-"; }

/// Gives the file a second name, unless a copy has one already. The first name never stands empty, and no name is
/// taken from another file.
std::string keep_file(const fs::path& path) {
    for (int number = 1;; ++number) {
        const fs::path name =
            path.parent_path() / fmt::format("{}{}{}", kept_prefix(path), number, path.extension().string());
        std::error_code error;
        if (fs::exists(fs::symlink_status(name, error))) {
            std::ifstream file(path, std::ios::binary);
            if (file && fs::is_regular_file(fs::symlink_status(name, error)) &&
                file_holds(name, FileBytes(file), FileBytes()))
                return name;
            continue;
        }
        fs::create_hard_link(fs::canonical(path, error), name, error);
        if (error && error != std::errc::file_exists) fs::copy_file(path, name, error);
        if (!error) return name;
        if (error != std::errc::file_exists)
            throw InputError(fmt::format("cannot keep {} as {}: {}", path.string(), name.string(), error.message()));
    }
}

/// A certificate of rules is for a range of speeds. It stands for one problem only if that range is one speed.
Problem problem_of(const Json& file) {
    const std::string& format = format_of(file);
    if (format == FormulaCertificate::format) throw InputError("it is for a range of speeds");
    if (format != RuleClaim::format) return read_problem(file);
    const Number speed = read_number(file.at("from"));
    if (read_number(file.at("to")) != speed) throw InputError("it is for a range of speeds");
    // Version 1 has no speeds, so its checker would not notice false ones.
    if (file.at("version").integer() == 1)
        return Problem::of(Machines::pair(speed), ModelSpec::parse(file.at("model").string()));
    std::vector<Number> speeds;
    for (const Json& text : file.at("speeds").array()) speeds.push_back(Formula(text.string()).at(speed));
    return Problem::of(Machines(speeds), ModelSpec::parse(file.at("model").string()));
}

/// Nothing if the file is bad or too large, or a limit ends the work.
template <class Work>
auto unless_unreadable(const Work& work) -> decltype(work()) {
    try {
        return work();
    } catch (const InputError&) {
        return {};
    } catch (const Stopped&) {
        return {};
    } catch (const std::bad_alloc&) {
        return {};
    }
}

}  // namespace

std::optional<std::string> write_and_keep(const std::string& path, std::string_view text) {
    const bool exists = !stamp_of(path).empty();
    if (exists && file_holds(path, text.begin(), text.end())) return std::nullopt;
    PackedOutput file(path);
    file.write(text);
    file.flush();
    std::optional<std::string> kept = exists ? std::optional(keep_file(path)) : std::nullopt;
    file.commit();
    return kept;
}

ProofFile::ProofFile(std::string path, Problem problem, Side side, const Budget& budget)
    : path_(std::move(path)), problem_(std::move(problem)), side_(side), budget_(budget) {}

bool ProofFile::is_better(const Number& ratio, const Number& other) const {
    return side_ == Side::lower ? ratio > other : ratio < other;
}

ProofFile::Heading ProofFile::heading_of(const std::string& path) const {
    Heading heading{stamp_of(path)};
    if (heading.stamp.empty()) return heading;
    unless_unreadable([&] {
        const Budget reading(budget_.rest());
        const Json file = Json::parse(read_text(path), &reading);
        heading.problem = problem_of(file);
        if (heading.problem != problem_) return false;
        heading.ratio = file.at("ratio").is_string()
                            ? Formula(file.at("ratio").string()).at(problem_.machines.fastest())
                            : read_number(file.at("ratio"));
        if (const Json* grid = file.find("grid")) heading.grid = grid->integer(0, ceiling::grid);
        return true;
    });
    return heading;
}

std::optional<ProofFile::Proof> ProofFile::checked(const std::string& path, const Heading& heading) const {
    return unless_unreadable([&]() -> std::optional<Proof> {
        std::string text = read_text(path);
        const Verification found = verify(text, budget_.rest());
        if (!found.valid || found.bound != (side_ == Side::lower ? "lower" : "upper")) return std::nullopt;
        const Number ratio = Formula(found.ratio).at(problem_.machines.fastest());
        if (stamp_of(path) != heading.stamp || ratio != heading.ratio) return std::nullopt;
        return Proof{path, std::move(text), ratio, heading.grid};
    });
}

void ProofFile::look_again() {
    if (stamp_of(path_) == held_.stamp) return;
    held_ = heading_of(path_);
    held_is_valid_ = false;
}

std::optional<ProofFile::Proof> ProofFile::held() {
    look_again();
    std::optional<Proof> proof = held_.ratio ? checked(path_, held_) : std::nullopt;
    held_is_valid_ = proof.has_value();
    if (!proof) held_.ratio.reset();
    return proof;
}

std::optional<ProofFile::Proof> ProofFile::best_earlier() {
    look_again();
    std::vector<std::pair<std::string, Heading>> files{{path_, held_}};
    const fs::path folder = fs::path(path_).parent_path();
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder / ".", ignored))
        if (const std::string name = entry.path().filename(); name.starts_with(kept_prefix(path_)))
            files.emplace_back(folder / name, heading_of(folder / name));
    std::erase_if(files, [](const auto& file) { return !file.second.ratio; });
    std::ranges::stable_sort(files, [&](const auto& a, const auto& b) {
        return a.second.ratio && b.second.ratio && is_better(*a.second.ratio, *b.second.ratio);
    });
    for (const auto& [path, heading] : files)
        if (std::optional<Proof> proof = path == path_ ? held() : checked(path, heading)) return proof;
    return std::nullopt;
}

void ProofFile::save(std::string_view text, const Number& ratio) {
    look_again();
    const bool better = held_.ratio && is_better(*held_.ratio, ratio);
    if (held_.ratio == ratio && file_holds(path_, text.begin(), text.end())) return;
    if (held_.ratio && !better && (held_is_valid_ || checked(path_, held_))) {
        write_file(path_, text);
    } else if (const std::optional<std::string> name = write_and_keep(path_, text)) {
        const std::string why = held_.ratio && better ? fmt::format("it claims the better bound {}", held_.ratio->str())
                                : held_.problem && held_.problem != problem_
                                    ? "it is for " + held_.problem->str()
                                    : "it was not found to be a proof of this kind for this problem";
        kept_.push_back(*name);
        notes_ += fmt::format("The earlier {} is kept as {}: {}.\n", path_, *name, why);
    }
    held_ = {stamp_of(path_), problem_, ratio};
    held_is_valid_ = true;
}

void ProofFile::save_if_better(std::string_view text, const Number& ratio) {
    look_again();
    if (!held_.ratio || is_better(ratio, *held_.ratio)) save(text, ratio);
}

}  // namespace stretchproof
