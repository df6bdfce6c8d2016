#include "grid/game/kernels.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "base/text_input.hpp"
#include "stretchproof/error.hpp"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace stretchproof {
namespace {

namespace portable {

/// The 64 bits of `strip` from bit `from` on.
Word window(const Word* strip, int from) {
    return strip[from / 64] >> from % 64 | strip[from / 64 + 1] << 1 << (63 - from % 64);
}

void clear_answered(Word* jobs, int words, const Word* strip, int low, int high) {
    for (int w = 0; w < words; ++w) jobs[w] &= ~(window(strip + w, low) & window(strip + w, high));
}

}  // namespace portable

#if defined(__x86_64__)
namespace avx2 {

#define STRETCHPROOF_AVX2 __attribute__((target("avx2")))

STRETCHPROOF_AVX2 __m256i load(const Word* at) { return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(at)); }

STRETCHPROOF_AVX2 __m256i window(const Word* strip, int from) {
    return _mm256_srl_epi64(load(strip + from / 64), _mm_cvtsi32_si128(from % 64)) |
           _mm256_sll_epi64(load(strip + from / 64 + 1), _mm_cvtsi32_si128(64 - from % 64));
}

STRETCHPROOF_AVX2 void clear_answered(Word* jobs, int words, const Word* strip, int low, int high) {
    int w = 0;
    for (; w + 4 <= words; w += 4)
        _mm256_storeu_si256(reinterpret_cast<__m256i*>(jobs + w),
                            load(jobs + w) & ~(window(strip + w, low) & window(strip + w, high)));
    portable::clear_answered(jobs + w, words - w, strip + w, low, high);
}

}  // namespace avx2

namespace avx512 {

#define STRETCHPROOF_AVX512 __attribute__((target("avx512f")))

__mmask8 first_lanes(std::size_t count) { return (1U << std::min<std::size_t>(count, 8)) - 1; }

STRETCHPROOF_AVX512 __m512i window(__mmask8 lanes, const Word* strip, int from) {
    const __m512i first = _mm512_maskz_loadu_epi64(lanes, strip + from / 64);
    const __m512i second = _mm512_maskz_loadu_epi64(lanes, strip + from / 64 + 1);
    return _mm512_maskz_srl_epi64(lanes, first, _mm_cvtsi32_si128(from % 64)) |
           _mm512_maskz_sll_epi64(lanes, second, _mm_cvtsi32_si128(64 - from % 64));
}

STRETCHPROOF_AVX512 void clear_answered(Word* jobs, int words, const Word* strip, int low, int high) {
    for (int w = 0; w < words; w += 8) {
        const __mmask8 lanes = first_lanes(words - w);
        const __m512i answered = window(lanes, strip + w, low) & window(lanes, strip + w, high);
        _mm512_mask_storeu_epi64(jobs + w, lanes, _mm512_maskz_loadu_epi64(lanes, jobs + w) & ~answered);
    }
}

}  // namespace avx512
#endif

}  // namespace

const std::vector<Kernels>& available_kernels() {
    static const std::vector<Kernels> available = [] {
        std::vector<Kernels> all{{"portable", portable::clear_answered}};
#if defined(__x86_64__)
        if (__builtin_cpu_supports("avx2")) all.push_back({"avx2", avx2::clear_answered});
        if (__builtin_cpu_supports("avx512f")) all.push_back({"avx512", avx512::clear_answered});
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
