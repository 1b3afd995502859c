// The rows of a polynomial matrix, laid out so that a row operation is one axpy.
#pragma once

#include "matrices.hpp"
#include "threads.hpp"
#include "transpose.hpp"

namespace agdecode {

// Elements aligned to a block, with a margin of one block at both ends.
template <class T>
class Aligned {
    static constexpr size_t kMargin = kBlockBytes / sizeof(T);
    std::unique_ptr<T[]> storage;

public:
    T* data;

    Aligned(size_t size, bool zeroed) : storage(zeroed ? new T[size + 4 * kMargin]() : new T[size + 4 * kMargin]) {
        data = storage.get() + 2 * kMargin - reinterpret_cast<std::uintptr_t>(storage.get()) % kBlockBytes / sizeof(T);
    }
};

// With m columns, the coefficient of x^d in column j has the slot offsets[j] + d·m. The offsets are
// distinct mod m. Slots order the terms of a row, and a product with x moves every slot up by m.
using Offsets = std::vector<Slot>;

inline Offsets unshifted(size_t columns) {
    Offsets offsets(columns);
    for (size_t j = 0; j < columns; ++j) offsets[j] = Slot(j);
    return offsets;
}

// One row by slots, aligned, with a margin of zeros at both ends.
template <class T>
class Row {
    Aligned<T> storage;

    static size_t span(const View<T>& matrix, size_t i, const Offsets& offsets) {
        size_t end = 0;
        for (size_t j = 0; j < matrix.columns; ++j)
            if (const size_t n = matrix.size(i, j)) end = std::max(end, size_t(offsets[j]) + (n - 1) * matrix.columns + 1);
        return end;
    }

public:
    T* slots;
    Slot lead;  // no slot above it is nonzero

    explicit Row(size_t size) : storage(size, true), slots(storage.data), lead(Slot(size) - 1) {}

    Row(const View<T>& matrix, size_t i, const Offsets& offsets) : Row(span(matrix, i, offsets)) {
        const size_t m = matrix.columns;
        for (size_t j = 0; j < m; ++j) {
            const T* from = matrix.entry(i, j);
            const size_t size = matrix.size(i, j);
            T* to = slots + (size ? offsets[j] : 0);
            for (size_t d = 0; d < size; ++d) to[d * m] = from[d];
        }
    }

    // Copies row i of a matrix into unshifted slots, where offsets[j] = j.
    Row(const View<T>& matrix, size_t i) : Row(matrix.columns * matrix.length) {
        transpose(slots, matrix.columns, matrix.entry(i, 0), matrix.column_stride, matrix.columns, matrix.length);
        settle();
    }

    // Lowers `lead` to the top nonzero slot, or to −1.
    void settle() {
        if (lead > 0 && !slots[lead] && !slots[--lead]) lead = Slot(trimmed_size(slots, size_t(lead))) - 1;
        if (!lead && !slots[0]) lead = -1;
    }

    // Adds c times the first `count` slots of `other`, moved up by `shift`. The range is widened to whole
    // aligned blocks, so a count that stops short of other's lead also spoils the next few slots.
    void add(const Field<T>& field, const Row& other, T c, Slot shift, Slot count) {
        const Slot early = shift & (Slot(field.block) - 1);
        field.axpy(slots + shift - early, other.slots - early, c, field.padded(size_t(early + count)));
    }

    // Returns one more than the degree of the entry whose column has this offset, among m columns.
    size_t size(Slot offset, size_t m) const {
        size_t n = lead < offset ? 0 : size_t(lead - offset) / m + 1;
        while (n && !slots[size_t(offset) + (n - 1) * m]) --n;
        return n;
    }
};

// Converts rows to a matrix, no longer than its degree requires.
template <class T>
Matrix<T> gather(const std::vector<Row<T>>& rows, const Offsets& offsets) {
    const size_t r = rows.size(), m = offsets.size();
    std::vector<size_t> sizes(r * m);
    size_t length = 0;
    for (size_t i = 0; i < r; ++i)
        for (size_t j = 0; j < m; ++j) length = std::max(length, sizes[i * m + j] = rows[i].size(offsets[j], m));
    Matrix<T> matrix(r, m, length);
    for (size_t i = 0; i < r; ++i)
        for (size_t j = 0; j < m; ++j) {
            const size_t size = sizes[i * m + j];
            const T* from = rows[i].slots + (size ? offsets[j] : 0);
            T* to = matrix.entry(i, j);
            for (size_t d = 0; d < size; ++d) to[d] = from[d * m];
        }
    return matrix;
}

}  // namespace agdecode
