// Matrices of constants, row by row in memory.
#pragma once

#include "rows.hpp"

namespace agdecode {

// c += a·b, for a of shape rows×inner and b of shape inner×columns.
template <class T>
void add_product(const Field<T>& field, T* c, const T* a, const T* b, size_t rows, size_t inner, size_t columns) {
    Pulse pulse;
    for (size_t i = 0; i < rows; ++i)
        for (size_t k = 0; k < inner; ++k)
            if (const T factor = a[i * inner + k]) {
                field.axpy(c + i * columns, b + k * columns, factor, columns);
                pulse(columns);
            }
}

// The coefficients of the product of the x − root.
template <class T>
std::vector<T> from_roots(const Field<T>& field, const T* roots, size_t n) {
    Pulse pulse;
    std::vector<T> product(n + 1), before(n + 1);
    product[n] = 1;
    for (size_t d = 1; d <= n; ++d) {
        std::copy_n(&product[n + 1 - d], d, before.data());
        field.axpy(&product[n - d], before.data(), field.neg(roots[d - 1]), d);
        pulse(d);
    }
    return product;
}

// Brings a to reduced row echelon form, and returns its pivot columns.
template <class T>
std::vector<size_t> echelonize(const Field<T>& field, T* a, size_t rows, size_t columns) {
    Pulse pulse;
    std::vector<size_t> pivots;
    std::vector<T> pivot_row(columns);
    for (size_t j = 0; j < columns && pivots.size() < rows; ++j) {
        // The pivot row is zero before column j, so its operations may start at a whole block.
        const size_t rank = pivots.size(), start = j & ~(field.block - 1), width = columns - start;
        const auto tail = [&](size_t i) { return a + i * columns + start; };
        const auto entry = [&](size_t i) { return a[i * columns + j]; };
        size_t found = rank;
        while (found < rows && !entry(found)) ++found;
        if (found == rows) continue;
        std::fill_n(pivot_row.data(), width, T(0));
        field.axpy(pivot_row.data(), tail(found), field.inv(entry(found)), width);
        if (found != rank) std::copy_n(tail(rank), width, tail(found));
        std::copy_n(pivot_row.data(), width, tail(rank));
        for (size_t i = 0; i < rows; ++i)
            if (i != rank && entry(i)) {
                field.axpy(tail(i), pivot_row.data(), field.neg(entry(i)), width);
                pulse(width);
            }
        pivots.push_back(j);
    }
    return pivots;
}

}  // namespace agdecode
