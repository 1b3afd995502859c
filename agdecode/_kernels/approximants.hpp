// Beckermann and Labahn's iteration, one condition at a time, for approximant bases.
//
// Each step adds multiples of one row, its pivot, to the others, and then multiplies the pivot by x. The basis is the
// product E_N ⋯ E_1 of those steps. The iteration itself keeps only the residual, and logs the steps. Replayed
// backwards, they give a single row of the basis, as ((e·E_N)·E_(N−1)) ⋯ E_1, at no cost for the other rows.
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

// The rows of a matrix, or its columns, as the steps change them. The entries of each line are interleaved.
template <class T>
class Lines {
    const Field<T>& field;
    const size_t count, entries;
    // How many slots of every line are zeroed so far. Memory is touched only as the lines reach it.
    size_t reach = 0;

public:
    const size_t stride;
    const Aligned<T> storage;
    // The most coefficients of an entry.
    size_t length = 0;

    Lines(const Field<T>& f, size_t lines, size_t entries_each, size_t longest)
        : field(f), count(lines), entries(entries_each), stride(f.padded(longest * entries) + f.block), storage(count * stride, false) {
        lengthen(1);
    }

    T* operator[](size_t line) const { return storage.data + line * stride; }

    void lengthen(size_t wanted) {
        const size_t before = std::exchange(reach, field.padded((length = std::max(length, wanted)) * entries));
        for (size_t i = 0; i < count && reach > before; ++i) std::fill_n((*this)[i] + before, reach - before, T(0));
    }

    // Multiplies a line by x, given the most coefficients that its entries have, and returns that number afterwards.
    size_t times_x(size_t line, size_t own) {
        T* const slots = (*this)[line];
        if (trimmed_size(slots + (own - 1) * entries, entries)) lengthen(++own);
        std::memmove(slots + entries, slots, (own - 1) * entries * sizeof(T));
        std::fill_n(slots, entries, T(0));
        return own;
    }
};

// Returns some rows of the product of the steps, from all of its rows. No entry has more than `longest` coefficients.
template <class T>
Matrix<T> replayed_forwards(const Field<T>& field, const Steps<T>& steps, size_t m, const std::vector<size_t>& chosen, size_t longest) {
    Lines<T> rows(field, m, m, longest);
    std::vector<size_t> lengths(m, 1);
    std::vector<T*> targets(m);
    std::vector<T> nonzero(m);
    for (size_t i = 0; i < m; ++i) rows[i][i] = 1;
    Pulse pulse;
    for (size_t step = 0; step < steps.pivots.size(); ++step) {
        const size_t pivot = steps.pivots[step], length = lengths[pivot];
        size_t found = 0;
        for (size_t i = 0; i < m; ++i)
            if (const T c = steps.factors[step * m + i]) targets[found] = rows[i], nonzero[found++] = c, lengths[i] = std::max(lengths[i], length);
        field.axpys(targets.data(), nonzero.data(), found, rows[pivot], 0, field.padded(length * m));
        lengths[pivot] = rows.times_x(pivot, length);
        pulse(length * m * m);
    }
    Matrix<T> basis(chosen.size(), m, rows.length);
    for (size_t k = 0; k < chosen.size(); ++k) transpose(basis.entry(k, 0), basis.length, rows[chosen[k]], m, lengths[chosen[k]], m);
    return basis;
}

// Returns the same from the chosen rows alone. On them, a step acts as a column operation: the pivot's column is
// multiplied by x, and then gains multiples of the others.
template <class T>
Matrix<T> replayed_backwards(const Field<T>& field, const Steps<T>& steps, size_t m, const std::vector<size_t>& chosen, size_t longest) {
    const size_t r = chosen.size();
    Lines<T> columns(field, m, r, longest);
    for (size_t k = 0; k < r; ++k) columns[chosen[k]][k] = 1;
    Pulse pulse;
    for (size_t step = steps.pivots.size(); step--;) {
        const size_t pivot = steps.pivots[step], slots = field.padded(columns.times_x(pivot, columns.length) * r);
        field.combine(columns[pivot], columns[0], columns.stride, &steps.factors[step * m], m, slots);
        pulse(m * slots);
    }
    Matrix<T> basis(r, m, columns.length);
    for (size_t j = 0; j < m; ++j) transpose(basis.entry(0, j), m * basis.length, columns[j], r, basis.length, r);
    return basis;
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
    if (chosen.empty()) return Matrix<T>(0, F.rows, 0);
    // A row that is dropped has passed the bound by 1. A row operation is quicker than one on a column as long.
    const size_t longest = std::min(steps.pivots.size(), size_t(bound - lowest) + 1) + 1;
    Matrix<T> basis = (2 * chosen.size() > F.rows ? replayed_forwards<T> : replayed_backwards<T>)(field, steps, F.rows, chosen, longest);
    basis.trim();
    return basis;
}

}  // namespace agdecode
