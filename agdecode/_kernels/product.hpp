// The schoolbook product of polynomial matrices.
#pragma once

#include "rows.hpp"

namespace agdecode {

// out = a·b mod x^out.length, or its transpose: each nonzero coefficient of a scales one whole row of b.
template <class T>
void product_by_rows(const Field<T>& field, Matrix<T>& out, const View<T>& a, const View<T>& b, bool transposed) {
    Pulse pulse;
    const Slot m = Slot(b.columns), end = Slot(out.length) * m;
    std::vector<Row<T>> factors;
    factors.reserve(b.rows);
    for (size_t k = 0; k < b.rows; ++k) factors.emplace_back(b, k);
    Row<T> row{size_t(end)};
    for (size_t i = 0; i < a.rows; ++i) {
        for (size_t k = 0; k < b.rows; ++k) {
            if (factors[k].lead < 0) continue;
            const T* coefficients = a.entry(i, k);
            for (Slot d = 0, size = Slot(a.size(i, k)); d < size; ++d) {
                if (!coefficients[d]) continue;
                const Slot count = std::min(factors[k].lead + 1, end - d * m);
                row.add(field, factors[k], coefficients[d], d * m, count);
                pulse(size_t(count));
            }
        }
        const size_t stride = out.length * (transposed ? out.columns : 1);
        transpose(transposed ? out.entry(0, i) : out.entry(i, 0), stride, row.slots, b.columns, out.length, b.columns);
        std::fill_n(row.slots, end, T(0));
    }
}

// Applies to each entry of a the linear map that takes x^d to row d of its column in `tables`.
template <class T>
Matrix<T> images(const Field<T>& field, const Batch<T>& a, const Batch<T>& tables) {
    Matrix<T> out(a.all.rows, a.all.columns, tables.all.length);
    const size_t entries = out.rows * out.columns, sharing = entries / tables.count, end = a.all.size();
    // A few rows of a table at a time stay in the cache for all its entries, and their zeros at the end are left out.
    constexpr size_t kRows = 32;
    parallel_for(entries, end * out.data.size() * sizeof(T), [&](size_t first, size_t last) {
        Pulse pulse;
        for (size_t stop; first < last; first = stop) {
            const View<T> table = tables[first / sharing];
            stop = std::min(last, (first / sharing + 1) * sharing);
            for (size_t d = 0; d < end; d += kRows) {
                const size_t rows = std::min(kRows, end - d);
                const View<T> some{table.entry(d, 0), rows, 1, table.length, table.row_stride, table.column_stride};
                // Whole blocks are quicker than a ragged end, and the zeros do no harm.
                const size_t count = std::min(table.length, field.padded(some.size()));
                for (size_t e = first; e < stop; ++e) {
                    const T* const factors = a.all.entry(0, e) + d;
                    field.combine(out.entry(0, e), some.data, some.row_stride, factors, trimmed_size(factors, rows), count);
                    pulse(rows * count);
                }
            }
        }
    });
    return out;
}

// Estimates the multiply-adds of product_by_rows, with an overhead for each call of axpy.
template <class T>
double product_cost(const View<T>& a, const View<T>& b) {
    constexpr size_t kToll = 256 / sizeof(T);
    return double(a.terms()) * double(b.columns * b.length + kToll);
}

// Returns a·b mod x^limit. The scalars come from whichever side makes it cheaper, so a sparse factor costs little.
template <class T>
Matrix<T> product(const Field<T>& field, View<T> a, View<T> b, size_t limit) {
    a = a.cut(limit), b = b.cut(limit);
    if (!a.length || !b.length) return Matrix<T>(a.rows, b.columns, 0);
    Matrix<T> out(a.rows, b.columns, std::min(a.length + b.length - 1, limit));
    if (out.data.empty()) return out;
    if (product_cost(a, b) <= product_cost(b.transposed(), a.transposed()))
        product_by_rows(field, out, a, b, false);
    else
        product_by_rows(field, out, b.transposed(), a.transposed(), true);
    out.trim();
    return out;
}

}  // namespace agdecode
