// The library's results as JSON for the Python side. An object's "type" names the class that is built from its other
// keys, so these keys are the fields of the classes in python/stretchproof/.
#pragma once

#include <concepts>
#include <initializer_list>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "call.hpp"
#include "stretchproof/attack.hpp"
#include "stretchproof/bench.hpp"
#include "stretchproof/bound.hpp"
#include "stretchproof/certify.hpp"
#include "stretchproof/exact.hpp"
#include "stretchproof/experiment.hpp"
#include "stretchproof/json.hpp"
#include "stretchproof/published.hpp"
#include "stretchproof/sweep.hpp"

namespace stretchproof::python {

/// Anything that can be sent. The conversions are implicit, so that a record reads as a list of its fields.
struct Value {
    Value(Json plain = {}) : json(std::move(plain)) {}
    template <class Plain>
    requires std::constructible_from<Json, Plain> Value(const Plain& plain) : json(plain) {}
    template <class Item>
    Value(const std::optional<Item>& item) : json(item ? Value(*item).json : Json()) {}
    template <class Item>
    Value(const std::vector<Item>& items) : json(Json::Array()) {
        for (const Item& item : items) json.array().push_back(Value(item).json);
    }

    Value(const Number& number);
    Value(const Rational& number) : Value(Number(number)) {}
    Value(const Formula& formula);
    Value(const Speed& speed);
    Value(const SpeedInterval& speeds);
    Value(const Problem& problem);
    Value(const PublishedBound& bound);
    Value(const CertificateClaim& claim);
    Value(const AdversaryNode& node);
    Value(const FormulaNode& node);
    Value(const MapPair& pair);
    Value(const Packing& packing);
    Value(const Prefix& prefix);
    Value(const SweptSpeed& swept);
    Value(const SweepResult::Segment& segment);
    Value(const RangeResult::Piece& piece);
    Value(const RangeResult& range);
    Value(const ExperimentResult::Trial& trial);
    Value(const ExperimentResult::AtSpeed& trials);
    Value(const ExperimentResult::RuleUse& use);
    Value(const ExperimentResult::StepCount& count);
    Value(const Measurement& run);
    Value(const BenchRow& row);
    Value(const BenchResult& result);

    Json json;
};

struct Field {
    const char* name;
    Value value;
};
Value record(const char* type, std::initializer_list<Field> fields);

/// A number if the formula has one value on these speeds; otherwise the formula.
Value ratio_on(const std::optional<Formula>& formula, const SpeedInterval& speeds);
Value published_value(const Problem& problem);
Value schedule_value(const Problem& problem, const std::vector<Number>& jobs, const Schedule& schedule);
Value witness_value(const Problem& problem, const std::optional<Witness>& witness);

/// Collects the certificates of one message. They may be large, so they travel beside the JSON.
class Reply {
  public:
    Value certificate(std::string text, const std::string& path = "");
    Value certificate(const std::optional<Certificate>& proof, const std::string& path = "");
    /// The paths are those under which the two sides are saved, or empty.
    Value bracket(const Problem& problem, const Bracket& found, const std::string& lower_path,
                  const std::string& upper_path);
    Message send(const Value& value, const char* kind = "result") {
        return {kind, value.json.dump(), std::move(files_)};
    }

  private:
    std::vector<std::string> files_;
};

}  // namespace stretchproof::python
