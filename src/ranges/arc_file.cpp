#include "ranges/arc_file.hpp"

#include <fmt/core.h>

#include "base/text_input.hpp"
#include "formats/header.hpp"
#include "ranges/driver.hpp"

namespace stretchproof {
namespace {

/// The message of the InputError that `work` throws, or nothing.
std::string input_fault(const std::function<void()>& work) {
    try {
        work();
        return "";
    } catch (const InputError& error) {
        return error.what();
    }
}

void read_claims(ArcFile& file, ArcBook& book, const Budget& budget) {
    const Json json = Json::parse(file.text, &budget);
    if (format_of(json) == FormulaCertificate::format) {
        file.model = ModelSpec::parse(json.at("model").string());
        SpeedSpan speeds{Algebraic::from_json(json.at("from")), std::nullopt};
        if (!json.at("to").is_null()) speeds.to = Algebraic::from_json(json.at("to"));
        return file.claims.push_back({std::move(speeds)});
    }
    const bool has_lessons = format_of(json) == LessonsCertificate::format;
    LessonsCertificate lessons = has_lessons ? LessonsCertificate::from_json(json, &budget) : LessonsCertificate();
    if (!has_lessons || lessons.single) throw InputError("it is no bound for speeds 1 and s on an interval of s");
    file.side = Side::upper;
    file.lessons = book.add(lessons.lessons);
    for (Book::Start& start : lessons.starts) {
        start.lesson = file.lessons[start.lesson];
        file.claims.push_back({{start.from, start.to}, start});
    }
}

}  // namespace

std::vector<std::string> certificate_names(const std::filesystem::path& folder,
                                           std::initializer_list<const char*> parts) {
    std::vector<std::string> names;
    std::error_code ignored;
    for (const char* part : parts)
        for (const auto& entry : std::filesystem::directory_iterator(folder / part, ignored))
            if (const std::string ending = entry.path().extension();
                (ending == ".json" || ending == ".xz" || ending == ".gz") && entry.is_regular_file(ignored))
                names.push_back(part / entry.path().filename());
    std::ranges::sort(names);
    return names;
}

ArcFile parse_arc_file(std::string name, std::string text, ArcBook& book, const Budget& budget) {
    ArcFile file{std::move(name), std::move(text)};
    file.fault = input_fault([&] { read_claims(file, book, budget); });
    return file;
}

std::vector<ArcFile> read_arc_files(const std::filesystem::path& folder, const std::vector<std::string>& names,
                                    ArcBook& book, const Budget& budget) {
    std::vector<ArcFile> files(names.size());
    check_each(names.size(), budget, {}, [&](std::size_t k) {
        std::string text, fault = input_fault([&] { text = read_text(folder / names[k]); });
        files[k] = fault.empty() ? parse_arc_file(names[k], std::move(text), book, budget)
                                 : ArcFile{.name = names[k], .fault = std::move(fault)};
    });
    return files;
}

std::vector<ArcPtr> check_arc_files(std::span<ArcFile> files, ArcBook& book, const Budget& budget,
                                    const CheckProgress& progress,
                                    const std::function<bool(const SpeedSpan&)>& is_wanted) {
    struct Check {
        ArcFile* file;
        std::size_t claim;
        ArcPtr arc{};
        std::string fault{};
    };
    std::vector<Check> checks;
    std::vector<int> roots;
    for (ArcFile& file : files) {
        bool is_whole = true;
        for (std::size_t k = 0; k < file.claims.size(); ++k) {
            const ArcFile::Claim& claim = file.claims[k];
            if (claim.is_checked) continue;
            if (is_wanted && !is_wanted(claim.speeds)) {
                is_whole = false;
                continue;
            }
            checks.push_back({&file, k});
            if (file.side == Side::upper) roots.push_back(claim.start.lesson);
        }
        if (is_whole) roots.insert(roots.end(), file.lessons.begin(), file.lessons.end());
    }
    // Lessons go first, one by one, since the starts share them.
    const std::vector<int> lessons = book.under(roots);
    check_each(lessons.size() + checks.size(), budget, progress, [&](std::size_t k) {
        if (k < lessons.size()) return void(book.fault(lessons[k], budget));
        Check& check = checks[k - lessons.size()];
        check.fault = input_fault([&] {
            check.arc = check.file->side == Side::lower ? read_lower_arc(check.file->text, budget)
                                                        : book.upper_arc(check.file->claims[check.claim].start, budget);
        });
    });
    std::vector<ArcPtr> arcs;
    for (const auto& [file, claim, arc, fault] : checks) {
        file->claims[claim].is_checked = true;
        file->claims[claim].arc = arc;
        if (arc) arcs.push_back(arc);
        if (!arc && file->fault.empty())
            file->fault = file->claims.size() > 1 ? fmt::format("start {}: {}", claim, fault) : fault;
    }
    for (ArcFile& file : files)
        if (file.fault.empty() && file.is_checked())
            file.fault = input_fault([&] { book.check(file.lessons, budget); });
    return arcs;
}

}  // namespace stretchproof
