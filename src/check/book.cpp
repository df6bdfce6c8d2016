#include "check/book.hpp"

#include <numeric>
#include <unordered_set>

namespace stretchproof {
namespace {

/// Without recursion, since each of 100,000 lessons may rest on the next.
std::vector<int> in_post_order(const std::vector<int>& roots, const LessonByIndex& lessons) {
    std::vector<int> order;
    std::unordered_set<int> seen;
    std::vector<std::pair<int, std::size_t>> path;  // a lesson, and how many of its links are done
    for (const int root : roots) {
        if (seen.insert(root).second) path.emplace_back(root, 0);
        while (!path.empty()) {
            auto& [index, done] = path.back();
            if (const std::vector<LessonsCertificate::Link>& chain = lessons(index).chain; done == chain.size()) {
                order.push_back(index);
                path.pop_back();
            } else if (const int next = chain[done++].lesson; seen.insert(next).second) {
                path.emplace_back(next, 0);
            }
        }
    }
    return order;
}

}  // namespace

Book::Entry& Book::entry(int index) const {
    const std::scoped_lock lock(mutex_);
    return entries_.at(index);
}

std::vector<int> Book::add(const std::vector<Lesson>& lessons) {
    constexpr int none = -1;
    std::vector<int> all(lessons.size()), places(lessons.size(), none);
    std::iota(all.begin(), all.end(), 0);
    const std::scoped_lock lock(mutex_);
    const auto place_of = [&](int k) {
        if (places[k] == none) {
            entries_.emplace_back();
            places[k] = static_cast<int>(entries_.size()) - 1;
        }
        return places[k];
    };
    for (const int k : in_post_order(all, [&](int index) -> const Lesson& { return lessons[index]; })) {
        // A link that closes a circle gives its lesson a new place ahead of time, so a circle is never shared.
        Lesson key = lessons[k];
        for (LessonsCertificate::Link& link : key.chain) link.lesson = link.lesson == k ? none : place_of(link.lesson);
        if (const auto known = indices_.find(key); known != indices_.end() && places[k] == none) {
            places[k] = known->second;
            continue;
        }
        Lesson& held = entries_[place_of(k)].lesson = lessons[k];
        for (LessonsCertificate::Link& link : held.chain) link.lesson = places[link.lesson];
        indices_.emplace(std::move(key), places[k]);
    }
    return places;
}

std::vector<int> Book::under(const std::vector<int>& roots) const {
    return in_post_order(roots, std::bind_front(&Book::lesson, this));
}

const std::optional<std::string>& Book::fault(int index, const Budget& budget) {
    Entry& held = entry(index);
    const std::scoped_lock lock(held.checking);
    if (!held.is_checked) held.fault = fault_of(held.lesson, std::bind_front(&Book::lesson, this), budget);
    held.is_checked = true;
    return held.fault;
}

void Book::check(const std::vector<int>& indices, const Budget& budget) {
    for (const int index : indices)
        if (const std::optional<std::string>& found = fault(index, budget)) throw Invalid("a lesson fails: " + *found);
}

void Book::check(const Start& start, const Budget& budget, const std::optional<LessonsCertificate::AtSpeed>& single) {
    check_start(start, single, lesson(start.lesson), budget);
    check(under({start.lesson}), budget);
}

LessonsCertificate Book::certificate(std::vector<Start> starts, bool is_book) const {
    LessonsCertificate file{.is_book = is_book, .starts = std::move(starts)};
    std::vector<int> roots;
    roots.reserve(file.starts.size());
    for (const Start& start : file.starts) roots.push_back(start.lesson);
    std::map<int, int> places;
    for (const int index : under(roots)) {
        places[index] = static_cast<int>(file.lessons.size());
        file.lessons.push_back(lesson(index));
    }
    for (Start& start : file.starts) start.lesson = places.at(start.lesson);
    for (Lesson& written : file.lessons)
        for (LessonsCertificate::Link& link : written.chain) link.lesson = places.at(link.lesson);
    return file;
}

}  // namespace stretchproof
