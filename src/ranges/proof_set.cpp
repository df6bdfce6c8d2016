#include "ranges/proof_set.hpp"

#include <fmt/core.h>

#include <set>

#include "base/text.hpp"
#include "base/text_input.hpp"
#include "bound/proof_file.hpp"
#include "ranges/arc_file.hpp"
#include "ranges/curve.hpp"
#include "ranges/driver.hpp"
#include "ranges/speed_result.hpp"
#include "stretchproof/text.hpp"

namespace stretchproof {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> arc_names(const fs::path& folder) {
    return certificate_names(folder, {"formulas", "lower", "upper"});
}

std::set<fs::path> speed_folders(const fs::path& folder) {
    std::error_code ignored;
    return {fs::directory_iterator(folder / "speeds", ignored), {}};
}

/// The ends of the pieces in pieces.csv.
std::set<Rational> tabled_speeds(const std::string& table) {
    std::set<Rational> speeds;
    std::error_code ignored;
    const std::string text = fs::exists(table, ignored) ? read_text(table) : "";
    for (std::ptrdiff_t quotes = 0; const std::string_view line : split(text, '\n')) {
        const bool is_in_name = std::exchange(quotes, quotes + std::ranges::count(line, '"')) % 2 == 1;
        const std::vector<std::string_view> cells = split(line, ',');
        if (is_in_name || cells.size() < 4 || cells[0] == "from") continue;
        with_context(table, [&] {
            const Rational from = Rational::parse(cells[2]);
            speeds.insert({from, cells[3] == "inf" ? from * Rational(5, 4) : Rational::parse(cells[3])});
        });
    }
    return speeds;
}

class ProofCollector {
  public:
    ProofCollector(fs::path folder, const Budget& budget, const CheckProgress& progress)
        : folder_(std::move(folder)), budget_(budget), progress_(progress) {}

    ArcBook book;

    void add_arcs(std::vector<ArcFile> files) {
        const auto require_no_fault = [&] {
            for (const ArcFile& file : files)
                if (!file.fault.empty())
                    throw InputError(file.name.empty() ? file.fault
                                                       : (folder_ / file.name).string() + ": " + file.fault);
        };
        require_no_fault();
        check_arc_files(files, book, budget_, progress_);
        require_no_fault();
        for (const ArcFile& file : files)
            for (int start = 0; const ArcFile::Claim& claim : file.claims) {
                budget_.check();
                // What the page saves under this name is not packed.
                std::string name =
                    file.name.ends_with(".json") ? file.name : fs::path(file.name).replace_extension().string();
                if (file.claims.size() > 1 || name.empty())
                    name += fmt::format("{}start {}", name.empty() ? "" : ", ", start++);
                add({name, claim.arc->claim, claim.arc->ratio.str()}, file.model,
                    {file.claims.size() > 1 ? book.text_of(*claim.arc).size() : file.text.size(), claim.arc});
                curve_.add(claim.arc);
            }
    }

    /// The certificates of one speed of a sweep. They are checked later.
    void add_speed(const fs::path& place) {
        const std::string index = place / "result.json";
        std::error_code ignored;
        if (!fs::exists(index, ignored)) return;
        const SpeedResult result =
            with_context(index, [&] { return SpeedResult::from_json(Json::parse(read_text(index, 1 << 20))); });
        ProofSet::Piece piece{{result.speed(), result.speed()}};
        for (const Side side : {Side::lower, Side::upper}) {
            if (!(side == Side::lower ? result.lower : result.upper)) continue;
            const fs::path path = place / (side == Side::lower ? "lower.json" : "upper.json");
            (side == Side::lower ? piece.lower : piece.upper) = static_cast<int>(sources_.size());
            add({path.lexically_relative(folder_)}, result.problem.spec(),
                {fs::file_size(path, ignored), nullptr, result.problem, side});
        }
        if (piece.lower || piece.upper) points_.emplace(result.speed(), piece);
    }

    ProofSet result(std::set<Rational> speeds) {
        read_texts();
        for (const auto& [speed, piece] : points_) {
            set_.pieces.push_back(piece);
            speeds.insert(Rational::parse(speed.decimal(9)));
        }
        const auto index_of = [&](const ArcPtr& arc) -> std::optional<int> {
            if (!arc) return std::nullopt;
            return static_cast<int>(std::ranges::find(sources_, arc, &Source::arc) - sources_.begin());
        };
        for (const Curve::Piece& piece : curve_.pieces({1, std::nullopt}))
            if (piece.lower || piece.upper)
                set_.pieces.push_back({piece, index_of(piece.lower), index_of(piece.upper)});
        if (!speeds.empty()) {
            set_.first_speed = *speeds.begin();
            set_.last_speed = speeds.size() > 1 ? *speeds.rbegin() : set_.first_speed + Rational(1, 10);
        }
        return std::move(set_);
    }

  private:
    /// An arc, or else a file of a sweep.
    struct Source {
        std::uintmax_t bytes;
        ArcPtr arc;
        std::optional<Problem> problem{};
        Side side = Side::lower;
    };

    void add(ProofSet::Proof proof, ModelSpec model, Source source) {
        if (sources_.empty()) set_.model = model;
        if (model != set_.model)
            throw InputError(fmt::format("{} and {} are for different models", (folder_ / set_.proofs[0].name).string(),
                                         (folder_ / proof.name).string()));
        set_.proofs.push_back(std::move(proof));
        sources_.push_back(std::move(source));
    }

    void read_texts() {
        std::multimap<std::uintmax_t, std::size_t> by_size;
        for (std::size_t k = 0; k < sources_.size(); ++k) by_size.emplace(sources_[k].bytes, k);
        std::uintmax_t left = 32 << 20;
        for (auto next = by_size.begin(); next != by_size.end() && next->first <= left; left -= next++->first)
            set_.proofs[next->second].text.emplace();
        check_each(sources_.size(), budget_, points_.empty() ? CheckProgress() : progress_, [&](std::size_t k) {
            ProofSet::Proof& proof = set_.proofs[k];
            const Source& source = sources_[k];
            if (source.problem) check_speed(proof, *source.problem, source.side);
            if (source.arc && proof.text) proof.text = book.text_of(*source.arc);
        });
    }

    void check_speed(ProofSet::Proof& proof, const Problem& problem, Side side) const {
        const std::string path = folder_ / proof.name;
        std::optional<ProofFile::Proof> held = ProofFile(path, problem, side, budget_).held();
        budget_.check();
        if (!held || problem.machines.count() != 2)
            throw InputError(fmt::format("{}: this is no valid certificate of a sweep for {}", path, problem.str()));
        proof.ratio = held->ratio.str();
        proof.claim = (side == Side::lower ? lower_bound_claim : upper_bound_claim)(problem, held->ratio);
        if (proof.text) proof.text = std::move(held->text);
    }

    fs::path folder_;
    const Budget& budget_;
    const CheckProgress& progress_;
    ProofSet set_;
    std::vector<Source> sources_;  // by proof
    Curve curve_;
    std::map<Number, ProofSet::Piece> points_;
};

}  // namespace

ProofSet ProofSet::of_folder(const std::string& folder, const Budget& budget, const CheckProgress& progress) {
    ProofCollector collector(folder, budget, progress);
    collector.add_arcs(read_arc_files(folder, arc_names(folder), collector.book, budget));
    for (const fs::path& place : speed_folders(folder)) collector.add_speed(place);
    ProofSet set = collector.result(tabled_speeds(fs::path(folder) / "pieces.csv"));
    if (set.pieces.empty())
        throw InputError(
            fmt::format("{} holds no results of `sweep`, nor of `bound --exact` on a range of speeds", folder));
    return set;
}

ProofSet ProofSet::of_book(std::string text, const Budget& budget, const CheckProgress& progress) {
    ProofCollector collector("", budget, progress);
    collector.add_arcs({parse_arc_file("", std::move(text), collector.book, budget)});
    ProofSet set = collector.result({});
    if (set.pieces.empty()) throw InputError("a page shows intervals of speeds, and this book has only single ones");
    const Piece& last = set.pieces.back();
    set.first_speed = Rational::parse(set.pieces[0].from.decimal(9));
    set.last_speed = Rational::parse(last.to.value_or(last.from).decimal(9)) * (last.to ? 1 : Rational(5, 4));
    set.last_speed = std::max(set.last_speed, set.first_speed + Rational(1, 1'000'000));
    return set;
}

std::vector<std::string> ProofSet::inputs(const std::string& folder) {
    std::vector<std::string> paths{fs::path(folder) / "pieces.csv"};
    for (const std::string& name : arc_names(folder)) paths.push_back(fs::path(folder) / name);
    for (const fs::path& place : speed_folders(folder))
        for (const char* name : {"result.json", "lower.json", "upper.json"}) paths.push_back(place / name);
    return paths;
}

}  // namespace stretchproof
