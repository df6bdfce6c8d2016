// Certificates: checking one, reading what it claims, and walking through its proof. docs/formats/ defines the files.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include <optional>
#include <vector>
#include "stretchproof/formula.hpp"
#include "stretchproof/json.hpp"
#include "stretchproof/limits.hpp"
#include "stretchproof/problem.hpp"

namespace stretchproof {

/// What the checker found.
struct Verification {
    bool valid = false;
    std::string format;   ///< such as "stretchproof-adversary"
    std::string message;  ///< if valid, a sentence that says what is proved; if not, where the proof fails
    std::string ratio;    ///< if valid, the exact ratio or its formula in s
    /// What kind of claim the format makes: "lower" or "upper" for a bound on the optimal ratio, and "family" for a
    /// ratio that holds only on the family of instances that `message` names.
    std::string bound;
};

/// Checks a certificate of any kind, without searching. Throws InputError for text that is no certificate of a known
/// format and version, TooLarge past a stated limit, and Stopped.
Verification verify(std::string_view text, const Limits& limits = {});
/// The same for a file, or standard input for "-".
Verification verify_file(const std::string& path, const Limits& limits = {});

/// The last three are other programs' strategies in DOT.
enum class CertificateKind { adversary, map, cases, formula, class_map, lessons, boehm_simon, lhomme, gabay };

/// What a certificate says of itself. Only verify() tells whether that is true.
struct CertificateClaim {
    CertificateKind kind = CertificateKind::adversary;
    std::string format, bound;  ///< as in Verification
    Model model = Model::known_opt;
    std::vector<Formula> speeds;  ///< by machine, ascending
    SpeedInterval range;          ///< the values of the fastest speed s
    Formula ratio;
    std::optional<Problem> problem{};  ///< if the range is one speed
    int grid = 0;                      ///< of a map
};

/// By machine: the node at which the play goes on if the job is put there, or nothing if that reaches the ratio.
using Replies = std::vector<std::optional<int>>;

/// A position of an adversary. In `replies`, machines are ordered slowest first, and equal speeds fullest first.
struct AdversaryNode {
    Number job;
    Replies replies;
};

/// A position of a formula certificate. Its machines are never reordered.
struct FormulaNode {
    std::optional<Formula> job;  ///< nothing if the node sends sand
    Replies replies;
    std::vector<int> packing;              ///< where a play may end: the offline machine of each job on the path
    std::vector<Formula> sand{};           ///< tiny jobs are sent until one machine has got its amount
    std::optional<Formula> job_at_full{};  ///< after sand: the job if the other machine has got its amount too
};

/// With these levels, a map keeps its ratio if the jobs so far fit none of these rooms. Each has a number by machine.
struct MapPair {
    std::vector<int> levels;
    std::vector<std::vector<int>> rooms;
};

struct AdversaryCertificate;
struct MapCertificate;

/// The proof of a bound, of any kind. It is immutable, and cheap to copy.
class Certificate {
  public:
    explicit Certificate(AdversaryCertificate adversary);
    explicit Certificate(MapCertificate map);
    /// A certificate of any format that verify() accepts, which is kept as it is written. This does not check it.
    static Certificate from_text(std::string text);
    /// The same from a file, which may be packed with gzip or xz, or from standard input for "-". Throws InputError if
    /// it is no certificate of a known format and version, TooLarge and Stopped. It does not check the proof.
    static Certificate load(const std::string& path, const Limits& limits = {});

    /// The file's contents (docs/formats/common.md).
    std::string text() const;
    /// Writes the file whole or not at all. Throws InputError.
    void save(const std::string& path) const;

    // The next five read the certificate anew, so keep what they return. They throw InputError if it is malformed, or
    // of another kind than they are for.

    /// Files of Lhomme et al. and Gabay et al. state no ratio, so for them this runs the checker, within `limits`.
    CertificateClaim claim(const Limits& limits = {}) const;
    /// Node 0 is the empty schedule, and replies lead to later nodes.
    std::vector<AdversaryNode> adversary_nodes() const;
    std::vector<FormulaNode> formula_nodes() const;
    /// Pair 0 is the empty schedule. The unit is 1/grid.
    std::vector<MapPair> map_pairs() const;
    /// For every kind: the file's own keys, such as "lessons", "modes" or "decisions". A DOT file has "format", "root"
    /// and "vertices"; each vertex has its "name", its labels, and "edges", whose "to" is an index of a vertex.
    Json structure() const;

    /// For every kind: the picture of export_certificate(), or where there is none, the claim above the start of the
    /// file. Throws InputError unless the certificate is valid, TooLarge and Stopped.
    std::string svg(const Limits& limits = {}) const;

    /// At most one of these is set; from_text() sets only the first. The types are internal to the library.
    const AdversaryCertificate* adversary() const { return adversary_.get(); }
    const MapCertificate* map() const { return map_.get(); }

  private:
    Certificate() = default;

    std::shared_ptr<const std::string> text_;
    std::shared_ptr<const AdversaryCertificate> adversary_;
    std::shared_ptr<const MapCertificate> map_;
};

}  // namespace stretchproof
