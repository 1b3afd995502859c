// Matrices of constants, row by row in memory.
#pragma once

#include "rows.hpp"

namespace agdecode {

// c += a·b, for a of shape rows×inner and b of shape inner×columns.
template <class T>
void add_product(const Field<T>& field, T* c, const T* a, const T* b, size_t rows, size_t inner, size_t columns) {
    Pulse pulse;
    // A band of b stays in the cache while every row of a passes over it.
    const size_t band = std::max<size_t>(16, (size_t(1) << 17) / sizeof(T) / std::max<size_t>(1, columns));
    for (size_t k = 0; k < inner; k += band)
        for (size_t i = 0, count = std::min(band, inner - k); i < rows; ++i) {
            field.combine(c + i * columns, b + k * columns, columns, a + i * inner + k, count, columns);
            pulse(count * columns);
        }
}

// c = a·b, where c starts as zeros.
//
// The lanes of a vector run along a row of b. Where those are too short to repay loading a factor's tables, and a has
// many rows, the lanes run across the rows of a instead: the product is then that of the transposes.
template <class T>
void constant_product(const Field<T>& field, T* c, const T* a, const T* b, size_t rows, size_t inner, size_t columns) {
    const size_t lanes = 4 * field.block;
    const bool fills_vectors = columns >= lanes || (sizeof(T) == 1 && columns % field.block == 0);
    size_t i = 0;
    if (field.block > 1 && !fills_vectors && rows >= lanes) {
        std::vector<T> b_transposed(columns * inner), a_transposed(inner * lanes), c_transposed(columns * lanes);
        transpose(b_transposed.data(), inner, b, columns, inner, columns);
        Pulse pulse;
        for (; i + lanes <= rows; i += lanes) {
            transpose(a_transposed.data(), lanes, a + i * inner, inner, lanes, inner);
            std::fill(c_transposed.begin(), c_transposed.end(), T(0));
            add_product(field, c_transposed.data(), b_transposed.data(), a_transposed.data(), columns, inner, lanes);
            transpose(c + i * columns, columns, c_transposed.data(), lanes, columns, lanes);
            pulse(lanes * inner * columns);
        }
    }
    add_product(field, c + i * columns, a + i * inner, b, rows - i, inner, columns);
}

// Returns the coefficients of the product of the x − root.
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
