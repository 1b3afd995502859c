// The product of polynomial matrices by evaluation and interpolation.
//
// Entries are cut into pieces, so that a field with few points can still multiply long polynomials. The product
// of two pieces fits the transform. Either both factors have pieces of one length, or one factor is not cut.
#pragma once

#include <mutex>

#include "transforms.hpp"

namespace agdecode {

// The values of many pieces. They are stored in tiles of consecutive points, so that the products over one
// tile stay in the cache.
template <class T>
class Spectra {
    // Rows a power of two apart would share their sets in the cache.
    static constexpr size_t kPad = 64 / sizeof(T);
    const Transform<T>& transform;
    const size_t count, tile;
    T* const values;

    // Calls work(first, pieces, width, by_piece, by_point) for groups of pieces that are transformed together, as rows
    // of that width. The last two are room for the group in either order, which for a width of 1 is the same.
    template <class Work>
    void in_groups(Work work) const {
        const size_t block = transform.field.block, size = transform.size, cost = 16 * count * size * sizeof(T);
        const size_t most = transform.is_lone ? 1 : std::max(kBlockBytes, (1 << 18) / size) / sizeof(T);
        const size_t fewest_groups = std::max((count + most - 1) / most, std::min(threads_for(cost), (count + block - 1) / block));
        size_t width = count ? (count + fewest_groups - 1) / fewest_groups : 1;
        // Halves of a butterfly should be whole blocks, at all levels or at all but the last few.
        while (width < block ? width & (width - 1) : width % block) ++width;
        parallel_for((count + width - 1) / width, cost, [&](size_t first, size_t last) {
            const size_t second_half = width == 1 ? 0 : transform.field.padded(width * size);
            const Aligned<T> room(second_half + width * (size + kPad), false);
            Pulse pulse;
            for (size_t group = first; group < last; ++group) {
                work(group * width, std::min(width, count - group * width), width, room.data + second_half, room.data);
                pulse(16 * width * size);
            }
        });
    }

public:
    // Keeps the values in the given room, of pieces·t.size elements.
    Spectra(const Transform<T>& t, size_t pieces, size_t points, T* room) : transform(t), count(pieces), tile(points), values(room) {
        if (count * tile >> 32) throw std::bad_alloc();
    }

    // Returns the tile that starts at a point. Piece i lies i·tile further on.
    T* at(size_t point) const { return values + point * count; }

    void evaluate(const std::vector<Run<const T>>& pieces) {
        in_groups([&](size_t first, size_t n, size_t width, T* by_piece, T* by_point) {
            size_t filled = transform.is_lone ? 2 * transform.field.block : 1;
            for (size_t i = 0; i < n; ++i)
                while (filled < pieces[first + i].second) filled *= 2;
            const size_t stride = filled + kPad;
            for (size_t i = 0; i < width; ++i) {
                T* const row = by_piece + i * stride;
                std::fill(i < n ? std::copy_n(pieces[first + i].first, pieces[first + i].second, row) : row, row + filled, T(0));
            }
            if (width > 1) transpose(by_point, width, by_piece, stride, width, filled);
            transform.forward(by_point, width, filled);
            for (size_t point = 0; point < transform.size; point += tile)
                transpose(at(point) + first * tile, tile, by_point + point * width, width, tile, n);
        });
    }

    // Interpolates each piece, and hands its coefficients to take(piece, coefficients).
    template <class Take>
    void interpolate(Take take) const {
        in_groups([&](size_t first, size_t n, size_t width, T* by_piece, T* by_point) {
            if (n < width) std::fill_n(by_point, width * transform.size, T(0));
            for (size_t point = 0; point < transform.size; point += tile)
                transpose(by_point + point * width, width, at(point) + first * tile, tile, n, tile);
            transform.inverse(by_point, width);
            const size_t stride = transform.size + kPad;
            if (width > 1) transpose(by_piece, stride, by_point, width, transform.size, n);
            for (size_t i = 0; i < n; ++i) take(first + i, by_piece + i * stride);
        });
    }
};

// Matrices cut into pieces. Entry e, counted row by row, has the pieces from starts[e] to starts[e + 1].
template <class T>
struct Pieces {
    std::vector<Run<const T>> pieces;
    std::vector<size_t> starts{0};

    void add(const View<T>& a, size_t length) {
        for (size_t i = 0; i < a.rows; ++i)
            for (size_t j = 0; j < a.columns; ++j) {
                for (size_t d = 0, size = a.size(i, j); d < size; d += length)
                    pieces.emplace_back(a.entry(i, j) + d, std::min(length, size - d));
                starts.push_back(pieces.size());
            }
    }
};

// Returns the products mod x^limit of two batches. The pieces of all their matrices are transformed side by side.
template <class T>
Matrix<T> transform_product(const Field<T>& field, const Transform<T>& transform, const Batch<T>& a, const Batch<T>& b,
                            size_t limit, size_t a_piece, size_t b_piece) {
    const size_t rows = std::max(a.count, b.count) * a.rows, inner = b.rows, columns = b.all.columns, size = transform.size;
    if (!a.all.length || !b.all.length) return Matrix<T>(rows, columns, 0);
    Matrix<T> out(rows, columns, std::min(a.all.length + b.all.length - 1, limit));
    const size_t entries = rows * columns, step = a.all.length > a_piece ? a_piece : b_piece;
    Pieces<T> left, right;
    left.add(a.all, a_piece);
    for (size_t w = 0; w < b.count; ++w) right.add(b[w].transposed(), b_piece);
    // Returns where the pieces start in each entry of the row and of the column that give entry e of the products.
    const auto factors_of = [&](size_t e) {
        const size_t i = e / columns, j = e % columns + (b.count == 1 ? 0 : i / a.rows * columns);
        return std::pair(&left.starts[(a.count == 1 ? i % a.rows : i) * inner], &right.starts[j * inner]);
    };

    std::vector<Run<T>> places;
    std::vector<size_t> starts{0};
    size_t most_terms = 0;
    for (size_t e = 0; e < entries; ++e) {
        const auto [row, column] = factors_of(e);
        size_t terms = 0, count = 0;
        for (size_t k = 0; k < inner; ++k)
            if (const size_t m = row[k + 1] - row[k], n = column[k + 1] - column[k]; m && n)
                count = std::max(count, m + n - 1), terms += std::min(m, n);
        most_terms = std::max(most_terms, terms);
        for (size_t d = 0; d < std::min(count * step, out.length); d += step)
            places.emplace_back(out.entry(0, e) + d, std::min(size, out.length - d));
        starts.push_back(places.size());
    }

    size_t tile = size;
    while (tile * sizeof(T) > 128 && (right.pieces.size() / b.count + most_terms) * tile * sizeof(T) > 1 << 18) tile /= 2;
    // One block for all three is more often handed back by the allocator without fresh page faults.
    const size_t a_count = left.pieces.size(), b_count = right.pieces.size(), c_count = places.size();
    const Aligned<T> room((a_count + b_count + c_count) * size, false);
    Spectra<T> A(transform, a_count, tile, room.data), B(transform, b_count, tile, room.data + a_count * size);
    const Spectra<T> C(transform, c_count, tile, room.data + (a_count + b_count) * size);
    // Two factors of a single group each can still share two threads.
    const bool are_narrow = !transform.is_lone && std::max(a_count, b_count) <= field.block;
    parallel_for(2, are_narrow ? 16 * (a_count + b_count) * size * sizeof(T) : 0, [&](size_t first, size_t last) {
        if (!first) A.evaluate(left.pieces);
        if (last == 2) B.evaluate(right.pieces);
    });

    parallel_for(size / tile * entries, 4 * c_count * most_terms * size * sizeof(T), [&](size_t first, size_t last) {
        Pulse pulse;
        std::vector<std::array<u32, 2>> offsets(most_terms);
        for (size_t task = first; task < last; ++task) {
            const size_t point = task / entries * tile, e = task % entries;
            const auto [row, column] = factors_of(e);
            for (size_t piece = 0; piece < starts[e + 1] - starts[e]; ++piece) {
                size_t terms = 0;
                for (size_t k = 0; k < inner; ++k) {
                    const size_t m = std::min(row[k + 1] - row[k], piece + 1), n = column[k + 1] - column[k];
                    for (size_t u = piece < n ? 0 : piece + 1 - n; u < m; ++u)
                        offsets[terms++] = {u32((row[k] + u) * tile), u32((column[k] + piece - u) * tile)};
                }
                field.dot(C.at(point) + (starts[e] + piece) * tile, {A.at(point), B.at(point), offsets.data(), terms}, tile);
                pulse(4 * terms * tile);
            }
        }
    });

    // The pieces of one entry overlap, so their sums take turns. A sum is short, next to the transform before it.
    std::array<std::mutex, 8> turns;
    C.interpolate([&](size_t piece, const T* coefficients) {
        const auto [place, count] = places[piece];
        const std::lock_guard lock(turns[size_t(place - out.data.data()) / out.length % turns.size()]);
        field.axpy(place, coefficients, transform.scale, count);
    });
    out.trim();
    return out;
}

}  // namespace agdecode
