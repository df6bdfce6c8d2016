#include "grid/search/checkpoint.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <cstring>

#include "base/file_output.hpp"
#include "base/text.hpp"
#include "formats/header.hpp"

namespace stretchproof {
namespace {

constexpr std::string_view search_format = "stretchproof-search";
enum class Record : std::uint8_t { algorithm, adversary, end };

constexpr int search_version = 2;

Json checkpoint_header(const Game& game, int version) {
    Json header = format_header(search_format, version, game.problem);
    header["game"] = game.side == Side::lower ? "lower" : "upper";
    header["ratio"] = game.ratio.str();
    header["grid"] = game.grid;
    return header;
}

/// FNV-1a over the numbers, to notice damage.
std::uint32_t summed(std::uint32_t sum, std::uint32_t number) { return (sum ^ number) * 16777619U; }
constexpr std::uint32_t first_sum = 2166136261U;

class CheckpointWriter {
  public:
    CheckpointWriter(const Tables& tables, const std::string& path)
        : tables_(tables), game_(tables.game), file_(path) {}

    void write() {
        buffer_ = checkpoint_header(game_, search_version).dump() + "\n";
        tables_.learned.for_each([&](const Memo& memo) {
            // In a game with cycles the algorithm's memos rest on assumptions, so they are not facts yet.
            if (!game_.rescales || memo.winner() == Winner::adversary) put_memo(memo);
        });
        put(static_cast<std::uint32_t>(Record::end));
        put(sum_);
        file_.write(buffer_);
        file_.commit();
    }

  private:
    void put_memo(const Memo& memo) {
        put(static_cast<std::uint32_t>(memo.winner() == Winner::adversary ? Record::adversary : Record::algorithm));
        put_vector(tables_.index.levels(memo.levels_id));
        put(memo.job);
        put(memo.size);
        for (const Room room : memo.rooms()) put_vector(game_.layout.unpack(room));
        put(memo.effort);
        if (buffer_.size() > 1 << 16) {
            file_.write(buffer_);
            buffer_.clear();
        }
    }
    void put_vector(const Levels& values) {
        for (int i = 0; i < game_.machines(); ++i) put(values[i]);
    }
    void put(std::uint32_t number) {
        sum_ = summed(sum_, number);
        for (; number >= 128; number >>= 7) buffer_.push_back(static_cast<char>(number | 128));
        buffer_.push_back(static_cast<char>(number));
    }

    const Tables& tables_;
    const Game& game_;
    FileOutput file_;
    std::string buffer_;
    std::uint32_t sum_ = first_sum;
};

class CheckpointReader {
  public:
    CheckpointReader(Tables& tables, std::FILE* file) : tables_(tables), game_(tables.game), file_(file) {}

    void read(const Budget& budget) {
        std::string line;
        for (int c = std::getc(file_); c != '\n'; c = std::getc(file_)) {
            if (c == EOF || line.size() > 1 << 20) throw InputError("this is not a saved search");
            line.push_back(static_cast<char>(c));
        }
        const Json header = with_context("this is not a saved search", [&] { return Json::parse(line); });
        version_ = require_format(header, search_format, search_version);
        if (header.dump() != checkpoint_header(game_, version_).dump())
            throw InputError(fmt::format("it was saved by another search: {}", header.dump()));
        for (Record record{}; (record = static_cast<Record>(get(2))) != Record::end; budget.check())
            read_memo(record == Record::adversary ? Winner::adversary : Winner::algorithm);
        const std::uint32_t expected = sum_;
        if (get(UINT32_MAX) != expected || std::getc(file_) != EOF) damaged();
    }

  private:
    [[noreturn]] static void damaged() { throw InputError("the saved search is damaged"); }

    void read_memo(Winner winner) {
        const Position at = game_.position(get_vector(game_.limits));
        const int job = static_cast<int>(get(game_.caps[game_.machines() - 1]));
        std::vector<Room> rooms(get(1 << 17));
        for (Room& room : rooms) room = game_.layout.pack(get_vector(game_.caps));
        const bool sends_job = winner == Winner::adversary && !game_.real_jobs();
        if (sends_job && job == 0) damaged();
        // Version 1 names the replies, which the lists now give.
        for (int i = 0; version_ == 1 && sends_job && i < game_.machines(); ++i) get(UINT32_MAX);
        const int effort = version_ == 1 ? 0 : static_cast<int>(get(63));
        tables_.learned.add(arena_, tables_.index.id_of(at.levels), winner, rooms, job, effort);
    }
    Levels get_vector(const Levels& most) {
        Levels values{};
        for (int i = 0; i < game_.machines(); ++i)
            values[i] = static_cast<int>(get(game_.symmetry.twin[i] ? values[i - 1] : most[i]));
        return values;
    }
    std::uint32_t get(std::uint64_t most) {
        std::uint64_t number = 0;
        for (int shift = 0, byte = 128; byte >= 128; shift += 7) {
            byte = getc_unlocked(file_);
            if (byte == EOF || shift > 28) damaged();
            number |= static_cast<std::uint64_t>(byte & 127) << shift;
        }
        if (number > most) damaged();
        sum_ = summed(sum_, number);
        return number;
    }

    Tables& tables_;
    const Game& game_;
    std::FILE* file_;
    Learned::Arena arena_;
    int version_ = 0;
    std::uint32_t sum_ = first_sum;
};

}  // namespace

void save_checkpoint(const Tables& tables, const std::string& path) { CheckpointWriter(tables, path).write(); }

bool load_checkpoint(Tables& tables, const std::string& path, const Budget& budget) {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
    if (!file && errno == ENOENT) return false;
    if (!file) throw InputError(fmt::format("cannot read {}: {}", path, std::strerror(errno)));
    with_context(path, [&] { CheckpointReader(tables, file.get()).read(budget); });
    return true;
}

}  // namespace stretchproof
