// Polynomial matrices in memory, and the operations that only move or add their coefficients.
#pragma once

#include <algorithm>
#include <cstring>
#include <new>

#include "field.hpp"

namespace agdecode {

using Slot = std::ptrdiff_t;

// Returns the length of n elements without their trailing zeros.
template <class T>
size_t trimmed_size(const T* elements, size_t n) {
    for (u64 words[4]; n * sizeof(T) >= 32; n -= 32 / sizeof(T)) {
        std::memcpy(words, elements + n - 32 / sizeof(T), 32);
        if (words[0] | words[1] | words[2] | words[3]) break;
    }
    while (n && !elements[n - 1]) --n;
    return n;
}

// A borrowed matrix. Each entry is `length` contiguous coefficients, lowest first.
template <class T>
struct View {
    const T* data;
    size_t rows, columns, length, row_stride, column_stride;

    const T* entry(size_t i, size_t j) const { return data + i * row_stride + j * column_stride; }
    View transposed() const { return {data, columns, rows, length, column_stride, row_stride}; }
    View cut(size_t limit) const { return {data, rows, columns, std::min(length, limit), row_stride, column_stride}; }
    // Returns one more than the degree of an entry.
    size_t size(size_t i, size_t j) const { return trimmed_size(entry(i, j), length); }

    // Returns one more than the degree of the matrix.
    size_t size() const {
        size_t needed = 0;
        for (size_t i = 0; i < rows && needed < length; ++i)
            for (size_t j = 0; j < columns; ++j) needed += trimmed_size(entry(i, j) + needed, length - needed);
        return needed;
    }

    // Returns the exponent of the lowest power of x with a nonzero coefficient in some entry.
    size_t valuation() const {
        size_t least = length;
        for (size_t i = 0; i < rows; ++i)
            for (size_t j = 0; j < columns; ++j)
                least = size_t(std::find_if(entry(i, j), entry(i, j) + least, [](T c) { return c; }) - entry(i, j));
        return least;
    }

    // Counts the nonzero coefficients.
    size_t terms() const {
        size_t total = 0;
        for (size_t i = 0; i < rows; ++i)
            for (size_t j = 0; j < columns; ++j)
                for (size_t d = 0; d < length; d += 128) {
                    // The count has the type of an element, so that compilers turn the loop into vector code.
                    T count = 0;
                    const T* run = entry(i, j) + d;
                    for (size_t e = 0, n = std::min<size_t>(128, length - d); e < n; ++e) count += run[e] != 0;
                    total += count;
                }
        return total;
    }
};

template <class T>
struct Matrix {
    size_t rows, columns, length;
    std::vector<T> data;

    Matrix(size_t r, size_t c, size_t n) : rows(r), columns(c), length(n) {
        if (double(r) * double(c) * double(n) > 0x1p48) throw std::bad_alloc();
        data.resize(r * c * n);
    }
    T* entry(size_t i, size_t j) { return data.data() + (i * columns + j) * length; }
    View<T> view() const { return {data.data(), rows, columns, length, columns * length, length}; }

    // Copies x^shift·a in as a block. Terms that fall outside the length are dropped.
    void place(const View<T>& a, size_t top, size_t left, Slot shift = 0) {
        const Slot from = std::max(Slot(0), -shift), count = std::min(Slot(a.length), Slot(length) - shift) - from;
        for (size_t i = 0; i < a.rows && count > 0; ++i)
            for (size_t j = 0; j < a.columns; ++j)
                std::copy_n(a.entry(i, j) + from, count, entry(top + i, left + j) + from + shift);
    }

    // Drops the highest powers of x whose coefficients are zero in every entry.
    void trim() {
        const size_t needed = view().size();
        if (needed == length) return;
        for (size_t e = 1; e < rows * columns; ++e) std::copy_n(data.data() + e * length, needed, data.data() + e * needed);
        data.resize(rows * columns * (length = needed));
    }
};

// Returns x^shift·a, cut or padded to a length.
template <class T>
Matrix<T> moved(const View<T>& a, Slot shift, size_t length) {
    Matrix<T> out(a.rows, a.columns, length);
    out.place(a, 0, 0, shift);
    return out;
}

template <class T>
Matrix<T> submatrix(const View<T>& a, const std::vector<size_t>& rows, const std::vector<size_t>& columns) {
    Matrix<T> out(rows.size(), columns.size(), a.length);
    for (size_t i = 0; i < out.rows; ++i)
        for (size_t j = 0; j < out.columns; ++j) std::copy_n(a.entry(rows[i], columns[j]), a.length, out.entry(i, j));
    return out;
}

// Returns a + c·b.
template <class T>
Matrix<T> sum(const Field<T>& field, const View<T>& a, T c, const View<T>& b) {
    Matrix<T> out = moved(a, 0, std::max(a.length, b.length));
    if (b.length == out.length) {
        field.axpy(out.data.data(), b.data, c, out.data.size());
        return out;
    }
    for (size_t e = 0; e < a.rows * a.columns; ++e) field.axpy(out.entry(0, e), b.entry(0, e), c, b.length);
    return out;
}

// Multiplies each entry of a by the constant in the same row and column.
template <class T>
Matrix<T> scaled_entries(const Field<T>& field, const View<T>& a, const View<T>& constants) {
    Matrix<T> out(a.rows, a.columns, a.length);
    for (size_t e = 0; e < a.rows * a.columns; ++e)
        if (const T c = *constants.entry(0, e)) field.axpy(out.entry(0, e), a.entry(0, e), c, a.length);
    return out;
}

// Reverses each entry p at (i, j): returns the first terms of x^(degrees[j] + delays[i])·p(1/x), less negative powers.
template <class T>
Matrix<T> reversed(const View<T>& a, const std::vector<int>& degrees, const std::vector<int>& delays, size_t length) {
    Matrix<T> out(a.rows, a.columns, length);
    for (size_t i = 0; i < a.rows; ++i)
        for (size_t j = 0; j < a.columns; ++j) {
            const Slot end = Slot(degrees[j]) + (delays.empty() ? 0 : delays[i]) + 1;
            const Slot low = std::max(Slot(0), end - Slot(length)), high = std::min(Slot(a.length), end);
            if (low < high) std::reverse_copy(a.entry(i, j) + low, a.entry(i, j) + high, out.entry(i, j) + (end - high));
        }
    return out;
}

}  // namespace agdecode
