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

// Some coefficients that lie together in memory: the first, and how many.
template <class T>
using Run = std::pair<T*, size_t>;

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

public:
    T* slots;
    Slot lead;  // no slot above it is nonzero

    explicit Row(size_t size) : storage(size, true), slots(storage.data), lead(Slot(size) - 1) {}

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
};

// The way between the entries of a row and its slots. Entry j lies in line offsets[j] mod m of a table, from the level
// offsets[j] / m on, and the slots are the transpose of that table.
template <class T>
class SlotTable {
    const size_t m;
    std::vector<size_t> lines, levels;
    std::vector<T> table;

public:
    explicit SlotTable(const Offsets& offsets) : m(offsets.size()), lines(m), levels(m) {
        for (size_t j = 0; j < m; ++j) lines[j] = size_t(offsets[j]) % m, levels[j] = size_t(offsets[j]) / m;
    }

    // Converts a matrix to rows.
    std::vector<Row<T>> scatter(const View<T>& matrix) {
        std::vector<Row<T>> rows;
        rows.reserve(matrix.rows);
        std::vector<size_t> sizes(m);
        for (size_t i = 0; i < matrix.rows; ++i) {
            size_t height = 0;
            for (size_t j = 0; j < m; ++j)
                if ((sizes[j] = matrix.size(i, j))) height = std::max(height, levels[j] + sizes[j]);
            table.assign(m * height, T(0));
            for (size_t j = 0; j < m; ++j)
                if (sizes[j]) std::copy_n(matrix.entry(i, j), sizes[j], &table[lines[j] * height + levels[j]]);
            Row<T>& row = rows.emplace_back(m * height);
            transpose(row.slots, m, table.data(), height, m, height);
            row.settle();
        }
        return rows;
    }

    // Converts rows to a matrix, no longer than its degree requires.
    Matrix<T> gather(const std::vector<Row<T>>& rows) {
        std::vector<size_t> starts{0};
        for (const Row<T>& row : rows) starts.push_back(starts.back() + (row.lead < 0 ? 0 : (size_t(row.lead) / m + 1) * m));
        table.resize(starts.back());
        std::vector<Run<const T>> entries(rows.size() * m);
        size_t length = 0;
        for (size_t i = 0; i < rows.size(); ++i) {
            if (rows[i].lead < 0) continue;
            const size_t height = (starts[i + 1] - starts[i]) / m;
            transpose(&table[starts[i]], height, rows[i].slots, m, height, m);
            for (size_t j = 0; j < m; ++j)
                if (levels[j] < height) {
                    const T* const from = &table[starts[i] + lines[j] * height + levels[j]];
                    length = std::max(length, (entries[i * m + j] = {from, trimmed_size(from, height - levels[j])}).second);
                }
        }
        Matrix<T> matrix(rows.size(), m, length);
        for (size_t e = 0; e < entries.size(); ++e) std::copy_n(entries[e].first, entries[e].second, matrix.entry(0, e));
        return matrix;
    }
};

}  // namespace agdecode
