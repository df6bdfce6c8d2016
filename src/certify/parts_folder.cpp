#include "certify/parts_folder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iterator>

#include "base/file_output.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof::certifier {
namespace {

namespace fs = std::filesystem;

/// Also those that the user has packed since.
bool is_part_name(std::string_view name) {
    if (!name.starts_with("part-")) return false;
    const std::size_t dot = name.find_first_not_of("0123456789", 5);
    const std::string_view ending = dot == name.npos || dot == 5 ? "" : name.substr(dot);
    return ending == ".json" || ending == ".json.xz" || ending == ".json.gz";
}

std::vector<fs::path> parts_in(const std::string& folder) {
    std::vector<fs::path> found;
    std::error_code error, ignored;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error))
        if (is_part_name(entry->path().filename().string()) && entry->is_regular_file(ignored))
            found.push_back(entry->path());
    if (error) throw InputError(fmt::format("cannot list the folder {}: {}", folder, error.message()));
    return found;
}

bool holds_part(const fs::path& path, const CertifyResult::Part& part) {
    if (!part.certificate || path.filename() != fs::path(part.path).filename()) return false;
    std::ifstream file(path, std::ios::binary);
    const std::string text = part.certificate->text();
    return std::equal(std::istreambuf_iterator<char>(file), std::istreambuf_iterator<char>(), text.begin(), text.end());
}

std::string move_aside(const std::string& folder, const std::vector<fs::path>& files) {
    std::string aside;
    std::error_code error;
    for (int number = 1; aside.empty() || !fs::create_directory(aside, error); ++number) {
        if (error && error != std::errc::file_exists) break;
        aside = fmt::format("{}/earlier-{}", folder, number);
    }
    for (const fs::path& file : files)
        if (!error) fs::rename(file, aside / file.filename(), error);
    if (error) throw InputError(fmt::format("cannot move the earlier parts to {}: {}", aside, error.message()));
    return aside;
}

}  // namespace

void prepare_parts_folder(const std::string& folder) {
    make_folder(folder);
    require_writable(folder + "/part-1.json");
    for (const fs::path& file : parts_in(folder)) require_writable(file);
}

std::optional<std::string> save_parts(const std::string& folder, std::vector<CertifyResult::Part>& parts) {
    for (std::size_t i = 0; i < parts.size(); ++i)
        if (parts[i].certificate) parts[i].path = fmt::format("{}/part-{}.json", folder, i + 1);
    const std::vector<fs::path> earlier = parts_in(folder);
    const auto stays = [&](const fs::path& file) {
        return std::ranges::any_of(parts, [&](const CertifyResult::Part& part) { return holds_part(file, part); });
    };
    std::optional<std::string> aside;
    if (!std::ranges::all_of(earlier, stays)) aside = move_aside(folder, earlier);
    for (const CertifyResult::Part& part : parts)
        if (part.certificate) part.certificate->save(part.path);
    return aside;
}

}  // namespace stretchproof::certifier
