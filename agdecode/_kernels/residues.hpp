// The two ends of a product by FFT primes: from a field's polynomials to their residues, and back.
//
// An element of GF(p^m) is m digits, and takes 2m − 1 coefficients over each prime, as a product has that many digits
// before it is reduced. _algebra/fft_primes.py has the argument, and computes the constants.
#pragma once

#include "arithmetic.hpp"
#include "rows.hpp"

namespace agdecode {

// The coefficients are converted this many at a time, which keeps their digits in the cache.
constexpr size_t kResidueRun = 256;

// Returns a with each coefficient replaced by its digits modulo a prime, and m − 1 zeros.
template <class T>
Matrix<u32> residues(const Field<T>& field, const View<T>& a, u32 prime) {
    const size_t m = field.m, spacing = 2 * m - 1, count = a.rows * a.columns * a.length;
    Matrix<u32> out(a.rows, a.columns, a.length * spacing);
    // The digits of an extension field are below 2^16, and so are their own residues.
    const Divider divider(m == 1 ? prime : field.p);
    parallel_for(count, 32 * m * count, [&, divider, from = a.data, to = out.data.data()](size_t first, size_t last) {
        if (m == 1) std::transform(from + first, from + last, to + first, [divider](T c) { return u32(divider.remainder(c)); });
        else
            for (size_t d = first; d < last; ++d) divider.digits(from[d], m, to + d * spacing);
    });
    return out;
}

struct Recombination {
    // The fields of the r primes, in increasing order, and the product over each of them.
    std::vector<const Field<u32>*> primes;
    std::vector<View<u32>> products;
    // Digit i of an integer in their mixed radix is a combination, modulo prime i, of the digits before it and of its
    // residue there. Row i of this r×r matrix has the factors.
    std::vector<u32> garner;
    // What each of those digits counts, modulo p.
    std::vector<u64> place_values;
    // Row i holds digit i of a^(m + e), for each e < m − 1.
    std::vector<u32> high_powers;

    // Fills r rows, each `width` apart, with the digits of the integers at `count` coefficients of one entry.
    void mixed_radix(u32* digits, size_t width, size_t entry, size_t first, size_t count) const {
        const size_t r = primes.size();
        std::fill_n(digits, r * width, 0);
        for (size_t i = 0; i < r; ++i) {
            const View<u32>& product = products[i];
            if (first < product.length)
                primes[i]->axpy(digits + i * width, product.entry(0, entry) + first, garner[i * r + i], std::min(count, product.length - first));
            if (i) primes[i]->combine(digits + i * width, digits, width, &garner[i * r], i, count);
        }
    }

    // Adds up `count` elements from those rows, which it spoils. `out` starts as zeros.
    template <class T>
    void elements(const Field<T>& field, u32* digits, size_t width, size_t count, T* out) const {
        const size_t r = primes.size(), m = field.m;
        if constexpr (sizeof(T) == 8) {
            // This p is above every prime, so the digits are elements.
            const std::vector<T> wide(digits, digits + r * width);
            field.combine(out, wide.data(), width, place_values.data(), r, count);
        } else {
            const Divider by_p(field.p);
            const size_t spacing = 2 * m - 1;
            // An integer below one prime is small enough as it is. Here p < 2^32 needs at most four primes.
            for (size_t i = 0; i < count * spacing && r > 1; ++i) {
                u64 sum = 0;
                for (size_t j = 0; j < r; ++j) sum += digits[j * width + i] * place_values[j];
                digits[i] = u32(by_p.remainder(sum));
            }
            for (size_t d = 0; d < count; ++d, digits += spacing) {
                u64 element = 0;
                for (size_t i = m; i--;) {
                    u64 sum = digits[i];
                    for (size_t e = 0; e + 1 < m; ++e) sum += u64(digits[m + e]) * high_powers[i * (m - 1) + e];
                    element = element * by_p.divisor + by_p.remainder(sum);
                }
                out[d] = T(element);
            }
        }
    }
};

template <class T>
Matrix<T> recombined(const Field<T>& field, const Recombination& from) {
    const size_t spacing = 2 * field.m - 1, r = from.primes.size(), width = kResidueRun * spacing;
    size_t longest = 0;
    for (const View<u32>& product : from.products) longest = std::max(longest, product.length);
    Matrix<T> out(from.products[0].rows, from.products[0].columns, (longest + spacing - 1) / spacing);
    const size_t runs = (out.length + kResidueRun - 1) / kResidueRun;
    parallel_for(out.rows * out.columns * runs, 32 * r * spacing * out.data.size(), [&](size_t first, size_t last) {
        Pulse pulse;
        std::vector<u32> digits(r * width);
        for (size_t run = first; run < last; ++run) {
            const size_t entry = run / runs, d = run % runs * kResidueRun, count = std::min(kResidueRun, out.length - d);
            from.mixed_radix(digits.data(), width, entry, d * spacing, count * spacing);
            from.elements(field, digits.data(), width, count, out.entry(0, entry) + d);
            pulse(16 * r * width);
        }
    });
    out.trim();
    return out;
}

}  // namespace agdecode
