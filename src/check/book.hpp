// The lessons of many certificates, each held once and checked at most once.
//
// Two lessons are one if their marks and rows are equal, and their links are equal and lead to the same lessons. The
// check of a lesson reads nothing else, so its verdict holds in every certificate that has it. A start is proved once
// it and the lessons under it have passed: they are a valid certificate by themselves.
#pragma once

#include <deque>
#include <map>
#include <mutex>

#include "check/lessons.hpp"

namespace stretchproof {

/// Threads may share one.
class Book {
  public:
    using Lesson = LessonsCertificate::Lesson;
    using Start = LessonsCertificate::Start;

    /// Takes in the lessons without a check, and returns the index that each has here.
    std::vector<int> add(const std::vector<Lesson>& lessons);
    const Lesson& lesson(int index) const { return entry(index).lesson; }
    /// These lessons and all that they rest on. Outside of circles, each comes after those that it links to.
    std::vector<int> under(const std::vector<int>& roots) const;

    /// As fault_of(), with the verdict remembered. Throws Stopped.
    const std::optional<std::string>& fault(int index, const Budget& budget);
    /// Throws Invalid if one of the lessons has a fault.
    void check(const std::vector<int>& indices, const Budget& budget);
    /// Throws Invalid unless the start and the lessons under it prove its claim, or the one in `single`.
    void check(const Start& start, const Budget& budget, const std::optional<LessonsCertificate::AtSpeed>& single = {});

    /// The starts with the lessons under them, numbered anew.
    LessonsCertificate certificate(std::vector<Start> starts, bool is_book) const;

  private:
    struct Entry {
        Lesson lesson;
        std::mutex checking;
        bool is_checked = false;
        std::optional<std::string> fault;
    };
    Entry& entry(int index) const;

    mutable std::mutex mutex_;
    mutable std::deque<Entry> entries_;  // they never move
    std::map<Lesson, int> indices_;      // in a key, a link of a lesson to itself leads to -1
};

}  // namespace stretchproof
