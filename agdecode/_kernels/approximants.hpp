// Beckermann and Labahn's iteration, one condition at a time, for approximant bases.
//
// Each step adds multiples of one row, its pivot, to the others, and then multiplies the pivot by x. The basis is the
// product E_N ⋯ E_1 of those steps. The iteration itself keeps only the residual, and logs the steps. A row e of the
// basis is then ((e·E_N)·E_(N−1)) ⋯ E_1, so the rows that are not wanted cost nothing.
#pragma once

#include <numeric>
#include <optional>

#include "rows.hpp"

namespace agdecode {

template <class T>
struct Steps {
    std::vector<u32> pivots;
    // For each step and each row, the multiple of the pivot that was added to it. That of the pivot itself is 0.
    std::vector<T> factors;
};

// Runs the iteration for the p with column j of p·F equal to 0 mod x^precisions[j]. `degrees` holds the shift, and
// afterwards the shifted degrees of the rows. A row is dropped as soon as its degree passes the bound.
//
// A row in memory is what is left of p·F, column after column, so a row operation is one axpy. The last column comes
// first, since in a lower triangular F it involves the fewest rows.
template <class T>
Steps<T> approximant_steps(const Field<T>& field, const View<T>& F, const std::vector<u32>& precisions, int* degrees, int bound) {
    const size_t m = F.rows, total = std::accumulate(precisions.begin(), precisions.end(), size_t(0));
    const size_t end = field.padded(total), stride = end + field.block;
    const Aligned<T> residual(m * stride, true);
    std::vector<size_t> starts;
    for (size_t j = F.columns, start = 0; j--; start += precisions[j]) {
        starts.push_back(start);
        for (size_t i = 0; i < m; ++i)
            if (degrees[i] <= bound) std::copy_n(F.entry(i, j), std::min<size_t>(precisions[j], F.length), residual.data + i * stride + start);
    }

    Steps<T> steps{std::vector<u32>(total), std::vector<T>(total * m)};
    std::vector<T*> targets(m);
    std::vector<T> nonzero(m);
    size_t count = 0;
    Pulse pulse;
    for (size_t condition = 0; condition < total; ++condition) {
        T* const factors = steps.factors.data() + count * m;
        size_t pivot = m;
        int least = bound + 1;
        for (size_t i = 0; i < m; ++i)
            if ((factors[i] = residual.data[i * stride + condition]) && degrees[i] < least) least = degrees[i], pivot = i;
        if (pivot == m) continue;
        steps.pivots[count++] = u32(pivot);
        field.cancelling_factors(factors, m, std::exchange(factors[pivot], T(0)));
        size_t found = 0;
        for (size_t i = 0; i < m; ++i) targets[found] = residual.data + i * stride, found += (nonzero[found] = factors[i]) != 0;
        T* const row = residual.data + pivot * stride;
        const size_t start = condition & ~(field.block - 1);
        field.axpys(targets.data(), nonzero.data(), found, row, start, end - start);
        pulse((end - start) * m);

        if (++degrees[pivot] > bound) {
            std::fill_n(row, total, T(0));
            continue;
        }
        // The pivot is multiplied by x, and no term passes from one column to the next.
        std::memmove(row + condition + 1, row + condition, (total - condition - 1) * sizeof(T));
        row[condition] = 0;
        for (size_t j = starts.size(); j-- && starts[j] > condition;) row[starts[j]] = 0;
    }
    steps.pivots.resize(count);
    return steps;
}

// Returns some rows of the product of the steps, whose entries have at most `longest` coefficients.
//
// A step acts on the right as a column operation: the pivot's column is multiplied by x, and then gains multiples of
// the others. So a column in memory holds its entries in all the chosen rows, interleaved.
template <class T>
Matrix<T> replayed_rows(const Field<T>& field, const Steps<T>& steps, size_t m, const std::vector<size_t>& chosen, size_t longest) {
    const size_t r = chosen.size(), stride = field.padded(longest * r) + field.block;
    if (!r) return Matrix<T>(0, m, 0);
    const Aligned<T> columns(m * stride, false);
    // Memory is zeroed only as the columns reach it.
    size_t length = 0, reach = 0;
    const auto lengthen = [&] {
        const size_t before = std::exchange(reach, field.padded(++length * r));
        for (size_t j = 0; j < m && reach > before; ++j) std::fill_n(columns.data + j * stride + before, reach - before, T(0));
    };
    lengthen();
    for (size_t k = 0; k < r; ++k) columns.data[chosen[k] * stride + k] = 1;

    Pulse pulse;
    for (size_t step = steps.pivots.size(); step--;) {
        T* const column = columns.data + steps.pivots[step] * stride;
        if (trimmed_size(column + (length - 1) * r, r)) lengthen();
        std::memmove(column + r, column, (length - 1) * r * sizeof(T));
        std::fill_n(column, r, T(0));
        field.combine(column, columns.data, stride, steps.factors.data() + step * m, m, reach);
        pulse(m * reach);
    }
    Matrix<T> rows(r, m, length);
    for (size_t j = 0; j < m; ++j) transpose(rows.entry(0, j), m * length, columns.data + j * stride, r, length, r);
    rows.trim();
    return rows;
}

// Returns the rows within the bound of a shift-reduced approximant basis, and replaces the shift by their degrees.
// Given `enough`, it returns only the rows of the least degree, and only the first where that is at most `enough`.
template <class T>
Matrix<T> approximant_rows(const Field<T>& field, const View<T>& F, const std::vector<u32>& precisions,
                           std::vector<int>& degrees, int bound, std::optional<int> enough) {
    const auto least = [&] { return std::accumulate(degrees.begin(), degrees.end(), bound, [](int a, int b) { return std::min(a, b); }); };
    const Slot lowest = least();
    const Steps<T> steps = approximant_steps(field, F, precisions, degrees.data(), bound);
    const int highest = enough ? least() : bound;
    const size_t most = enough && highest <= *enough ? 1 : F.rows;
    std::vector<size_t> chosen;
    for (size_t i = 0; i < F.rows && chosen.size() < most; ++i)
        if (degrees[i] <= highest) degrees[chosen.size()] = degrees[i], chosen.push_back(i);
    degrees.resize(chosen.size());
    return replayed_rows(field, steps, F.rows, chosen, std::min(steps.pivots.size(), size_t(highest - lowest)) + 1);
}

}  // namespace agdecode
