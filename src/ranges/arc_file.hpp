// A file of arcs: a formula certificate, or lessons with one start or many. Reading one is quick and finds only what it
// claims. The checks come later, and only for the claims that are wanted.
#pragma once

#include <algorithm>
#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "ranges/arc.hpp"
#include "stretchproof/progress.hpp"

namespace stretchproof {

struct ArcFile {
    struct Claim {
        SpeedSpan speeds;
        Book::Start start{};  ///< of lessons
        bool is_checked = false;
        ArcPtr arc{};  ///< once it has passed
    };

    std::string name{}, text{};
    Side side = Side::lower;
    ModelSpec model = Model::known_opt;
    std::vector<Claim> claims{};
    std::vector<int> lessons{};  ///< where the file's lessons are in the ArcBook
    std::string fault{};         ///< the first thing that was found wrong with it; other claims may still pass

    bool is_checked() const { return std::ranges::all_of(claims, &Claim::is_checked); }
};

/// The JSON files, plain or packed, in these parts of a folder: sorted, and relative to it.
std::vector<std::string> certificate_names(const std::filesystem::path& folder,
                                           std::initializer_list<const char*> parts);

// These throw only Stopped. What is wrong with a file is its `fault`.

ArcFile parse_arc_file(std::string name, std::string text, ArcBook& book, const Budget& budget);
std::vector<ArcFile> read_arc_files(const std::filesystem::path& folder, const std::vector<std::string>& names,
                                    ArcBook& book, const Budget& budget);
/// Checks the wanted claims that have not been, and returns the new arcs in the order of the files. Once all claims of
/// a file are checked, so are its lessons that none of them uses.
std::vector<ArcPtr> check_arc_files(std::span<ArcFile> files, ArcBook& book, const Budget& budget,
                                    const CheckProgress& progress = {},
                                    const std::function<bool(const SpeedSpan&)>& is_wanted = {});

}  // namespace stretchproof
