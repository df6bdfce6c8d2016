#include "game/kernels.hpp"

#include <fmt/core.h>

#include <bit>
#include <cstdlib>

#include "base/text_input.hpp"
#include "stretchproof/error.hpp"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace stretchproof {
namespace {

namespace portable {

bool covered(Room room, const Room* set, std::size_t size, Word borders) {
    return std::any_of(set, set + size, [&](Room outer) { return within(room, outer, borders); });
}

std::size_t drop_covered(Room* rooms, std::size_t count, const Room* set, std::size_t size, Word borders) {
    return std::remove_if(rooms, rooms + count, [&](Room room) { return covered(room, set, size, borders); }) - rooms;
}

/// The 64 bits of `row` from bit `from` on.
Word window(const Word* row, int from) {
    return row[from / 64] >> from % 64 | row[from / 64 + 1] << 1 << (63 - from % 64);
}

void clear_answered(Word* jobs, int words, const Word* row, int low, int high) {
    for (int w = 0; w < words; ++w) jobs[w] &= ~(window(row + w, low) & window(row + w, high));
}

}  // namespace portable

#if defined(__x86_64__)
namespace avx2 {

#define STRETCHPROOF_AVX2 __attribute__((target("avx2")))

STRETCHPROOF_AVX2 __m256i load(const Word* at) { return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(at)); }

/// A bit for each of the four lanes in which `inner` lies within `outer`.
STRETCHPROOF_AVX2 int lanes_within(__m256i inner, __m256i outer, Word borders) {
    const __m256i borrows = (outer ^ inner ^ _mm256_sub_epi64(outer, inner)) & _mm256_set1_epi64x(borders);
    return _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(borrows, _mm256_setzero_si256())));
}

STRETCHPROOF_AVX2 bool covered(Room room, const Room* set, std::size_t size, Word borders) {
    if (size < 4) return portable::covered(room, set, size, borders);
    const __m256i inner = _mm256_set1_epi64x(room);
    for (std::size_t at = 0; at + 4 < size; at += 4)
        if (lanes_within(inner, load(set + at), borders) != 0) return true;
    return lanes_within(inner, load(set + size - 4), borders) != 0;
}

STRETCHPROOF_AVX2 std::size_t drop_covered(Room* rooms, std::size_t count, const Room* set, std::size_t size,
                                           Word borders) {
    std::size_t kept = 0, at = 0;
    for (; at + 4 <= count; at += 4) {
        const __m256i inner = load(rooms + at);
        int hit = 0;
        for (std::size_t i = 0; i < size; ++i) hit |= lanes_within(inner, _mm256_set1_epi64x(set[i]), borders);
        for (int lane = 0; lane < 4; ++lane) {
            rooms[kept] = rooms[at + lane];
            kept += ~hit >> lane & 1;
        }
    }
    for (; at < count; ++at)
        if (!covered(rooms[at], set, size, borders)) rooms[kept++] = rooms[at];
    return kept;
}

STRETCHPROOF_AVX2 __m256i window(const Word* row, int from) {
    return _mm256_srl_epi64(load(row + from / 64), _mm_cvtsi32_si128(from % 64)) |
           _mm256_sll_epi64(load(row + from / 64 + 1), _mm_cvtsi32_si128(64 - from % 64));
}

STRETCHPROOF_AVX2 void clear_answered(Word* jobs, int words, const Word* row, int low, int high) {
    int w = 0;
    for (; w + 4 <= words; w += 4)
        _mm256_storeu_si256(reinterpret_cast<__m256i*>(jobs + w),
                            load(jobs + w) & ~(window(row + w, low) & window(row + w, high)));
    portable::clear_answered(jobs + w, words - w, row + w, low, high);
}

}  // namespace avx2

namespace avx512 {

#define STRETCHPROOF_AVX512 __attribute__((target("avx512f,popcnt")))

__mmask8 first_lanes(std::size_t count) { return (1U << std::min<std::size_t>(count, 8)) - 1; }

/// Non-zero in the `borders` of each lane where `inner` is not within `outer`.
STRETCHPROOF_AVX512 __m512i borrows(__m512i inner, __m512i outer) {
    return _mm512_ternarylogic_epi64(outer, inner, _mm512_sub_epi64(outer, inner), 0x96);
}

STRETCHPROOF_AVX512 bool covered(Room room, const Room* set, std::size_t size, Word borders) {
    const __m512i inner = _mm512_set1_epi64(room), border = _mm512_set1_epi64(borders);
    for (std::size_t at = 0; at < size; at += 8) {
        const __mmask8 lanes = first_lanes(size - at);
        if (_mm512_mask_testn_epi64_mask(lanes, borrows(inner, _mm512_maskz_loadu_epi64(lanes, set + at)), border) != 0)
            return true;
    }
    return false;
}

STRETCHPROOF_AVX512 std::size_t drop_covered(Room* rooms, std::size_t count, const Room* set, std::size_t size,
                                             Word borders) {
    const __m512i border = _mm512_set1_epi64(borders);
    std::size_t kept = 0;
    for (std::size_t at = 0; at < count; at += 8) {
        __mmask8 lanes = first_lanes(count - at);
        const __m512i inner = _mm512_maskz_loadu_epi64(lanes, rooms + at);
        for (std::size_t i = 0; i < size; ++i)
            lanes &= _mm512_test_epi64_mask(borrows(inner, _mm512_set1_epi64(set[i])), border);
        const int left = __builtin_popcount(lanes);
        _mm512_mask_storeu_epi64(rooms + kept, first_lanes(left), _mm512_maskz_compress_epi64(lanes, inner));
        kept += left;
    }
    return kept;
}

STRETCHPROOF_AVX512 __m512i window(__mmask8 lanes, const Word* row, int from) {
    const __m512i first = _mm512_maskz_loadu_epi64(lanes, row + from / 64);
    const __m512i second = _mm512_maskz_loadu_epi64(lanes, row + from / 64 + 1);
    return _mm512_maskz_srl_epi64(lanes, first, _mm_cvtsi32_si128(from % 64)) |
           _mm512_maskz_sll_epi64(lanes, second, _mm_cvtsi32_si128(64 - from % 64));
}

STRETCHPROOF_AVX512 void clear_answered(Word* jobs, int words, const Word* row, int low, int high) {
    for (int w = 0; w < words; w += 8) {
        const __mmask8 lanes = first_lanes(words - w);
        const __m512i answered = window(lanes, row + w, low) & window(lanes, row + w, high);
        _mm512_mask_storeu_epi64(jobs + w, lanes, _mm512_maskz_loadu_epi64(lanes, jobs + w) & ~answered);
    }
}

}  // namespace avx512
#endif

}  // namespace

const std::vector<Kernels>& available_kernels() {
    static const std::vector<Kernels> available = [] {
        std::vector<Kernels> all{{"portable", portable::covered, portable::drop_covered, portable::clear_answered}};
#if defined(__x86_64__)
        if (__builtin_cpu_supports("avx2"))
            all.push_back({"avx2", avx2::covered, avx2::drop_covered, avx2::clear_answered});
        if (__builtin_cpu_supports("avx512f"))
            all.push_back({"avx512", avx512::covered, avx512::drop_covered, avx512::clear_answered});
#endif
        return all;
    }();
    return available;
}

const Kernels& chosen_kernels() {
    const char* wanted = std::getenv("STRETCHPROOF_VECTOR");
    if (wanted == nullptr || *wanted == '\0') return available_kernels().back();
    std::string names;
    for (const Kernels& kernels : available_kernels()) {
        if (kernels.name == wanted) return kernels;
        names += fmt::format(" {}", kernels.name);
    }
    throw InputError(fmt::format("STRETCHPROOF_VECTOR is {}, but this processor runs only:{}", excerpt(wanted), names));
}

}  // namespace stretchproof
