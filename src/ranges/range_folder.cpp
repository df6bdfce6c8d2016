#include "ranges/range_folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

#include "base/file_output.hpp"
#include "base/text_input.hpp"

namespace stretchproof {
namespace {

bool is_taken(const std::filesystem::path& path) {
    std::error_code ignored;
    return exists(symlink_status(path, ignored));
}

/// A book that has been packed stays so. Ours is plain, since packing it at each gain would slow the search.
std::string name_of_book(const std::filesystem::path& folder) {
    for (const char* name : {"upper/book.json", "upper/book.json.xz", "upper/book.json.gz"})
        if (is_taken(folder / name)) return name;
    return "upper/book.json";
}

/// Runs that share a folder take turns with its book, where the file system has locks.
class FolderLock {
  public:
    explicit FolderLock(const std::filesystem::path& path) : descriptor_(open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
        while (flock(descriptor_, LOCK_EX) != 0 && errno == EINTR) continue;
    }
    ~FolderLock() { close(descriptor_); }
    FolderLock(const FolderLock&) = delete;
    FolderLock& operator=(const FolderLock&) = delete;

  private:
    int descriptor_;
};

void refuse_file(ArcFile& file, const char* why) { file = {.name = file.name, .text = file.text, .fault = why}; }

ArcFile::Claim claim_of(const ArcPtr& arc) { return {*arc, arc->start, true, arc}; }

}  // namespace

RangeFolder::RangeFolder(std::filesystem::path path, ArcBook& book, const Budget& budget)
    : path_(std::move(path)), book_(book), budget_(budget) {
    for (const char* part : {"lower", "upper"}) make_folder(path_ / part);
    const std::string book_name = name_of_book(path_);
    require_writable(path_ / "lower/1.json");
    require_writable(path_ / book_name);
    std::vector<std::string> names = certificate_names(path_, {"lower", "upper"});
    std::erase(names, book_name);
    files_ = read_arc_files(path_, names, book_, budget_);
    files_.push_back(read_book(book_name, budget_));
    for (ArcFile& file : files_) {
        if (file.model != Model::known_opt) refuse_file(file, "it is not for a known optimum");
        resumed_ += file.claims.size();
    }
}

ArcFile RangeFolder::read_book(const std::string& name, const Budget& budget) const {
    if (!is_taken(path_ / name)) return {.name = name, .side = Side::upper};
    ArcFile file = std::move(read_arc_files(path_, {name}, book_, budget)[0]);
    if (file.fault.empty() && file.side != Side::upper) refuse_file(file, "it has no lessons");
    file.side = Side::upper;
    return file;
}

std::vector<ArcPtr> RangeFolder::check(const SpeedSpan& speeds, const CheckProgress& progress) {
    // A claim for one speed has no place on a curve, which would therefore call it needless.
    const auto is_wanted = [&](const SpeedSpan& span) { return span.from != span.to && span.meets(speeds); };
    std::vector<ArcPtr> arcs = check_arc_files(files_, book_, budget_, progress, is_wanted);
    // Of a damaged book, only what passes may go into the next one.
    if (!files_.back().fault.empty())
        std::ranges::copy(check_arc_files({&files_.back(), 1}, book_, budget_, progress), std::back_inserter(arcs));
    for (const ArcFile& file : files_)
        if (file.side == Side::lower && !file.claims.empty() && file.claims[0].arc)
            names_[file.claims[0].arc] = file.name;
    note_faults();
    return arcs;
}

void RangeFolder::note_faults() {
    for (ArcFile& file : files_) {
        resumed_ -=
            std::erase_if(file.claims, [](const ArcFile::Claim& claim) { return claim.is_checked && !claim.arc; });
        if (!file.fault.empty() && noted_.insert(file.name).second)
            notes_.push_back(fmt::format("{} file {} is not used: {}.", file.claims.empty() ? "The" : "Part of the",
                                         excerpt(file.name), file.fault));
    }
}

void RangeFolder::keep(const std::vector<ArcPtr>& arcs) {
    std::vector<ArcPtr> upper;
    for (const ArcPtr& arc : arcs) arc->side == Side::lower ? keep_lower(arc) : upper.push_back(arc);
    keep_upper(upper);
    const std::set<ArcPtr> needed(arcs.begin(), arcs.end());
    std::erase_if(names_, [&](const auto& entry) { return !needed.contains(entry.first); });
    const auto remove_if_needless = [&](const ArcFile& file) {
        if (!file.fault.empty() || !file.is_checked() || names_.contains(file.claims[0].arc)) return false;
        std::error_code ignored;
        std::filesystem::remove(path_ / file.name, ignored);
        return true;
    };
    files_.erase(std::remove_if(files_.begin(), files_.end() - 1, remove_if_needless), files_.end() - 1);
}

void RangeFolder::keep_lower(const ArcPtr& arc) {
    if (names_.contains(arc)) return;
    const FolderLock lock(path_ / "lower");
    std::string name;
    // The name must also be free once the file is packed.
    for (int copy = 1; name.empty() || is_taken(path_ / name) || is_taken(path_ / (name + ".xz")); ++copy)
        name = fmt::format("lower/{}{}.json", arc->from.decimal(6).substr(0, 40),
                           copy > 1 ? fmt::format("-{}", copy) : "");
    write_file(path_ / name, arc->text);
    names_[arc] = name;
    files_.insert(files_.end() - 1, {.name = name, .claims = {claim_of(arc)}});
}

void RangeFolder::keep_upper(const std::vector<ArcPtr>& arcs) {
    ArcFile& file = files_.back();
    std::set<ArcPtr> held;
    for (const ArcFile::Claim& claim : file.claims)
        if (claim.arc) held.insert(claim.arc);
    if (file.fault.empty() && held == std::set(arcs.begin(), arcs.end())) return;

    const FolderLock lock(path_ / "upper");
    const Budget saving({.threads = 1});  // a stop must not lose the last gain
    if (file.fault.empty() && is_taken(path_ / file.name) && read_text(path_ / file.name) != file.text) {
        // Another run has written the book. The starts that it has added stay, as any that this run has not checked.
        ArcFile theirs = read_book(file.name, saving);
        std::erase_if(theirs.claims, [&](const ArcFile::Claim& claim) {
            return std::ranges::any_of(held, [&](const ArcPtr& arc) { return arc->start == claim.start; });
        });
        file = std::move(theirs);
    }
    std::erase_if(file.claims, [](const ArcFile::Claim& claim) { return claim.is_checked; });
    std::ranges::transform(arcs, std::back_inserter(file.claims), claim_of);
    std::ranges::stable_sort(
        file.claims, {}, [](const ArcFile::Claim& claim) -> const auto& { return claim.speeds.from; });
    std::vector<Book::Start> starts;
    starts.reserve(file.claims.size());
    for (const ArcFile::Claim& claim : file.claims) starts.push_back(claim.start);
    const LessonsCertificate written = book_.certificate(std::move(starts), true);
    if (written.lessons.size() > LessonsCertificate::most_lessons ||
        written.starts.size() > LessonsCertificate::most_starts)
        throw TooLarge(fmt::format("{} would be past the limit of {} lessons or starts; go on in another folder",
                                   (path_ / file.name).string(), LessonsCertificate::most_lessons));
    file.text = written.to_json().dump_lines();
    file.lessons.clear();
    if (std::exchange(file.fault, "").empty()) return write_file(path_ / file.name, file.text);
    if (const std::optional<std::string> kept = write_and_keep(path_ / file.name, file.text))
        notes_.push_back(fmt::format("The earlier {} is kept as {}.", file.name, *kept));
}

}  // namespace stretchproof
