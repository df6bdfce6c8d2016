#include "math/algebraic.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/ceilings.hpp"
#include "math/rational_function.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

/// The signed remainder sequence of p and q. By the Sturm-Tarski theorem, for q = p'·f the sign changes lost between
/// two points that are no roots of p add up the signs of f at the roots of p between them.
class SturmChain {
  public:
    SturmChain(const Polynomial& p, const Polynomial& q) : chain_{p} {
        for (Polynomial next = q.primitive(); !next.is_zero(); next = -(chain_[chain_.size() - 2] % next).primitive())
            chain_.push_back(next);
    }

    int changes(const Rational& x) const {
        int count = 0, last = 0;
        for (const Polynomial& member : chain_) {
            const int sign = member(x).sign();
            if (sign * last < 0) ++count;
            if (sign != 0) last = sign;
        }
        return count;
    }

  private:
    std::vector<Polynomial> chain_;
};

/// The root of a primitive quadratic that lies above or below its vertex, if Number can hold it.
std::optional<Number> quadratic_root(const Polynomial& p, bool upper) {
    const Rational a = p.coefficient(2), b = p.coefficient(1);
    Rational radicand = b * b - 4 * a * p.coefficient(0), outside = 1;
    for (int factor = 2; factor < 1000 && radicand > ceiling::radicand; ++factor)
        for (; (radicand / (factor * factor)).is_integer(); radicand /= factor * factor) outside *= factor;
    if (radicand > ceiling::radicand) return std::nullopt;
    return Number(-b / (2 * a)) + Number::sqrt(radicand) * Number((upper ? outside : -outside) / abs(2 * a));
}

Rational nearest_whole(const Rational& x) { return (x + Rational(1, 2)).floor(); }

/// The last x in 1, 2, 3, ... at which `holds`, which is true at 1 and, once false, stays false.
template <class Test>
Rational last_whole_where(const Test& holds) {
    Rational good = 1, step = 1;
    for (; holds(good + step); step *= 2) good += step;
    for (; step >= 1; step /= 2)
        if (holds(good + step)) good += step;
    return good;
}

void note_sign(Signs& signs, int sign) { (sign < 0 ? signs.negative : sign > 0 ? signs.positive : signs.zero) = true; }

}  // namespace

Algebraic::Algebraic(Polynomial polynomial, Rational low, Rational high)
    : polynomial_(std::move(polynomial)), low_(std::move(low)), high_(std::move(high)) {}

Algebraic::Algebraic(const Number& value) : low_(value.rational_part()), high_(low_), number_(value) {
    const Polynomial shifted = Polynomial::variable() - low_;
    if (value.is_rational()) {
        polynomial_ = shifted.primitive();
        return;
    }
    polynomial_ = (shifted * shifted - value.root_part() * value.root_part() * value.radicand()).primitive();
    // sqrt(d) lies strictly between two positive whole numbers, which also keeps the conjugate outside.
    const Rational below = Rational(value.radicand()).floor_sqrt();
    low_ += value.root_part() * below;
    high_ += value.root_part() * (below + 1);
    if (low_ > high_) std::swap(low_, high_);
}

std::vector<Algebraic> Algebraic::roots(const Polynomial& polynomial) {
    if (polynomial.degree() < 1) return {};
    const Polynomial p = (polynomial.leading().sign() < 0 ? -polynomial : polynomial).squarefree();
    if (p.degree() == 1) return {-p.coefficient(0) / p.coefficient(1)};
    const Rational reach = p.root_bound();
    const SturmChain chain(p, p.derivative());
    std::vector<Algebraic> found;
    for (std::vector<std::pair<Rational, Rational>> open{{-reach, reach}}; !open.empty();) {
        const auto [low, high] = open.back();
        open.pop_back();
        const int count = chain.changes(low) - chain.changes(high);
        if (count == 1) found.push_back({p, low, high});
        if (count < 2) continue;
        Rational middle = (low + high) / 2;
        while (p(middle) == 0) middle = (middle + high) / 2;
        open.emplace_back(middle, high);
        open.emplace_back(low, middle);
    }
    find_low_degrees(found);
    return found;
}

/// A factor with whole coefficients has a leading one that divides `lead`. So lead·x is whole for a rational root x, as
/// are lead·(x+y) and lead·xy for the two roots of a quadratic factor; narrow intervals leave one candidate to test.
void Algebraic::find_low_degrees(std::vector<Algebraic>& all) {
    if (all.empty()) return;
    const Polynomial p = all[0].polynomial_;
    const Rational lead = p.leading();
    for (Algebraic& x : all) {
        x = x.narrowed(1 / (4 * lead));
        const Rational candidate = nearest_whole(x.low_ * lead) / lead;
        if (x.compare(candidate) == 0) x = candidate;
    }
    if (all.size() < 2) return;
    const Rational width = 1 / (8 * lead * (abs(all.front().low_) + abs(all.back().high_) + 2));
    for (Algebraic& x : all) x = x.narrowed(width);
    for (auto x = all.begin(); x != all.end(); ++x) {
        for (auto y = x + 1; y != all.end() && !x->is_point(); ++y) {
            const Polynomial factor =
                Polynomial({nearest_whole(x->low_ * y->low_ * lead), -nearest_whole((x->low_ + y->low_) * lead), lead})
                    .primitive();
            if (y->is_point() || !(p % factor).is_zero() || x->sign_of(factor) != 0 || y->sign_of(factor) != 0)
                continue;
            x->polynomial_ = y->polynomial_ = factor;
            x->number_ = quadratic_root(factor, false);
            y->number_ = quadratic_root(factor, true);
        }
    }
}

std::vector<Algebraic> Algebraic::roots(const Polynomial& polynomial, const Algebraic& from, const Algebraic& to) {
    if (polynomial.degree() < 1 || from.low_ >= to.high_) return {};
    if (polynomial(from.low_) != 0 && polynomial(to.high_) != 0) {  // most often, counting shows that there is none
        const SturmChain chain(polynomial, polynomial.derivative());
        if (chain.changes(from.low_) == chain.changes(to.high_)) return {};
    }
    std::vector<Algebraic> found = roots(polynomial);
    std::erase_if(found, [&](const Algebraic& root) { return root <= from || root >= to; });
    return found;
}

int Algebraic::compare(const Rational& x) const {
    if (is_point()) return (low_ - x).sign();
    if (x <= low_) return 1;
    if (x >= high_) return -1;
    return polynomial_(x).sign() * polynomial_(low_).sign();
}

Algebraic Algebraic::narrowed(const Rational& width) const {
    Algebraic result = *this;
    for (const int sign_at_low = polynomial_(low_).sign(); result.high_ - result.low_ > width;) {
        const Rational middle = (result.low_ + result.high_) / 2;
        const int sign = polynomial_(middle).sign();
        if (sign == 0) return middle;
        (sign == sign_at_low ? result.low_ : result.high_) = middle;
    }
    return result;
}

int Algebraic::sign_of(const Polynomial& polynomial) const {
    if (number_) return polynomial.at(*number_).sign();
    const SturmChain chain(polynomial_, polynomial_.derivative() * polynomial % polynomial_);
    return chain.changes(low_) - chain.changes(high_);
}

std::strong_ordering operator<=>(const Algebraic& a, const Algebraic& b) {
    if (a.number_ && b.number_) return *a.number_ <=> *b.number_;
    if (b.is_point()) return a.compare(b.low_) <=> 0;
    if (a.compare(b.low_) <= 0) return std::strong_ordering::less;
    if (a.compare(b.high_) >= 0) return std::strong_ordering::greater;
    // Within b's interval, b's polynomial has the sign of the upper end exactly above b.
    return a.sign_of(b.polynomial_) * b.polynomial_(b.high_).sign() <=> 0;
}

Rational rational_between(const Algebraic& a, const Algebraic& b) {
    if (a >= b) throw InputError(fmt::format("{} is not below {}", a.str(), b.str()));
    if (a.compare(0) < 0 && b.compare(0) > 0) return 0;
    // Walk down the Stern-Brocot tree, mirrored for negative numbers, taking all steps in one direction at once.
    const int side = b.compare(0) > 0 ? 1 : -1;
    const Algebraic &inner = side > 0 ? a : b, &outer = side > 0 ? b : a;
    for (Rational p = 0, q = 1, far_p = side, far_q = 0;;) {
        const auto too_near = [&](const Rational& k) {
            return inner.compare((p + k * far_p) / (q + k * far_q)) * side >= 0;
        };
        const auto too_far = [&](const Rational& k) {
            return outer.compare((k * p + far_p) / (k * q + far_q)) * side <= 0;
        };
        if (too_near(1)) {
            const Rational steps = last_whole_where(too_near);
            p += steps * far_p;
            q += steps * far_q;
        } else if (too_far(1)) {
            const Rational steps = last_whole_where(too_far);
            far_p += steps * p;
            far_q += steps * q;
        } else {
            return (p + far_p) / (q + far_q);
        }
    }
}

std::string Algebraic::str() const {
    if (number_) return number_->str();
    return fmt::format("the root of {} between {} and {}", polynomial_.str(), low_.str(), high_.str());
}

std::string Algebraic::decimal(int places, Rounding rounding) const {
    if (number_) return number_->decimal(places, rounding);
    // The value is irrational, so in the end both ends round alike.
    for (Algebraic x = narrowed(Rational(10).pow(-places));; x = x.narrowed((x.high_ - x.low_) / 16))
        if (std::string text = Number(x.low_).decimal(places, rounding);
            text == Number(x.high_).decimal(places, rounding))
            return text;
}

double Algebraic::to_double() const {
    return number_ ? number_->to_double() : narrowed(Rational(2).pow(-56)).low_.to_double();
}

Json Algebraic::to_json() const {
    if (number_) return number_->str();
    return Json::object({{"root_of", polynomial_.str()}, {"between", Json::Array{low_.str(), high_.str()}}});
}

Algebraic Algebraic::from_json(const Json& value) {
    const auto number = [](const Json& text) { return Number::parse(text.is_string() ? text.string() : text.dump()); };
    if (!value.is_object()) return number(value);
    const RationalFunction function = RationalFunction::parse(value.at("root_of").string());
    const Json::Array& ends = value.at("between").array();
    if (function.denominator() != 1) throw InputError("\"root_of\" must be a polynomial in s");
    if (ends.size() != 2) throw InputError("\"between\" must hold two numbers");
    const std::vector<Algebraic> found =
        roots(function.numerator(), number(ends[0]).rational(), number(ends[1]).rational());
    if (found.size() != 1)
        throw InputError(fmt::format("\"root_of\" has {} roots in its interval, where it needs one", found.size()));
    return found[0];
}

Signs signs_inside(const Polynomial& polynomial, const Algebraic& from, const Algebraic& to) {
    Signs signs;
    if (from >= to) return signs;
    std::vector<Algebraic> starts = Algebraic::roots(polynomial, from, to);
    signs.zero = !starts.empty();
    starts.push_back(from);
    // Just right of a point, the sign is that of the first derivative that does not vanish there.
    for (const Algebraic& start : starts) {
        int sign = start.sign_of(polynomial);
        for (Polynomial p = polynomial; sign == 0 && p.degree() > 0; sign = start.sign_of(p)) p = p.derivative();
        note_sign(signs, sign);
    }
    return signs;
}

}  // namespace stretchproof
