// The product of polynomial matrices by evaluation and interpolation.
//
// Entries are cut into pieces, so that a field with few points can still multiply long polynomials. The product
// of two pieces fits the transform. Either both factors have pieces of one length, or one factor is not cut.
#pragma once

#include "transforms.hpp"

namespace agdecode {

// The values of many pieces. They are stored in tiles of consecutive points, so that the products over one
// tile stay in the cache.
template <class T>
class Spectra {
    const Transform<T>& transform;
    const size_t count, tile;
    Aligned<T> values;

    // Calls work(first, pieces, width) for groups of pieces that are transformed together, as rows of that width.
    template <class Work>
    void in_groups(Work work) const {
        const size_t block = transform.field.block, most = std::max(kBlockBytes, (1 << 18) / transform.size) / sizeof(T);
        const size_t groups = (count + most - 1) / most;
        size_t width = groups ? (count + groups - 1) / groups : 1;
        // Halves of a butterfly should be whole blocks, at all levels or at all but the last few.
        while (width < block ? width & (width - 1) : width % block) ++width;
        Aligned<T> by_piece(width * (transform.size + kPad), false), by_point(width * transform.size, false);
        Pulse pulse;
        for (size_t first = 0; first < count; first += width) {
            work(first, std::min(width, count - first), width, by_piece.data, by_point.data);
            pulse(16 * width * transform.size);
        }
    }

public:
    // Rows a power of two apart would share their sets in the cache.
    static constexpr size_t kPad = 64 / sizeof(T);

    Spectra(const Transform<T>& t, size_t pieces, size_t points)
        : transform(t), count(pieces), tile(points), values(pieces * t.size, false) {
        if (count * tile >> 32) throw std::bad_alloc();
    }

    // Returns the tile that starts at a point. Piece i lies i·tile further on.
    T* at(size_t point) const { return values.data + point * count; }

    void evaluate(const std::vector<std::pair<const T*, size_t>>& pieces) {
        in_groups([&](size_t first, size_t n, size_t width, T* by_piece, T* by_point) {
            size_t filled = 1;
            for (size_t i = 0; i < n; ++i)
                while (filled < pieces[first + i].second) filled *= 2;
            const size_t stride = filled + kPad;
            std::fill_n(by_piece, width * stride, T(0));
            for (size_t i = 0; i < n; ++i) std::copy_n(pieces[first + i].first, pieces[first + i].second, by_piece + i * stride);
            transpose(by_point, width, by_piece, stride, width, filled);
            transform.forward(by_point, width, filled);
            for (size_t point = 0; point < transform.size; point += tile)
                transpose(at(point) + first * tile, tile, by_point + point * width, width, tile, n);
        });
    }

    // Interpolates each piece and adds it to its destination, given as a pointer and the most terms to add.
    void interpolate(const std::vector<std::pair<T*, size_t>>& places) const {
        in_groups([&](size_t first, size_t n, size_t width, T* by_piece, T* by_point) {
            if (n < width) std::fill_n(by_point, width * transform.size, T(0));
            for (size_t point = 0; point < transform.size; point += tile)
                transpose(by_point + point * width, width, at(point) + first * tile, tile, n, tile);
            transform.inverse(by_point, width);
            const size_t stride = transform.size + kPad;
            transpose(by_piece, stride, by_point, width, transform.size, n);
            for (size_t i = 0; i < n; ++i)
                transform.field.axpy(places[first + i].first, by_piece + i * stride, transform.scale, places[first + i].second);
        });
    }
};

// A matrix cut into pieces. Entry e, counted row by row, has the pieces from starts[e] to starts[e + 1].
template <class T>
struct Pieces {
    std::vector<std::pair<const T*, size_t>> pieces;
    std::vector<size_t> starts{0};

    Pieces(const View<T>& a, size_t length) {
        for (size_t i = 0; i < a.rows; ++i)
            for (size_t j = 0; j < a.columns; ++j) {
                for (size_t d = 0, size = a.size(i, j); d < size; d += length)
                    pieces.emplace_back(a.entry(i, j) + d, std::min(length, size - d));
                starts.push_back(pieces.size());
            }
    }
    size_t count(size_t entry) const { return starts[entry + 1] - starts[entry]; }
};

template <class T>
Matrix<T> transform_product(const Field<T>& field, const Transform<T>& transform, const View<T>& a, const View<T>& b,
                            size_t limit, size_t a_piece, size_t b_piece) {
    if (!a.length || !b.length) return Matrix<T>(a.rows, b.columns, 0);
    Matrix<T> out(a.rows, b.columns, std::min(a.length + b.length - 1, limit));
    const size_t inner = a.columns, entries = a.rows * b.columns, step = a.length > a_piece ? a_piece : b_piece;
    const Pieces<T> left(a, a_piece), right(b.transposed(), b_piece);

    std::vector<std::pair<T*, size_t>> places;
    std::vector<size_t> counts(entries);
    size_t most_terms = 0;
    for (size_t e = 0; e < entries; ++e) {
        const size_t i = e / b.columns, j = e % b.columns;
        size_t terms = 0;
        for (size_t k = 0; k < inner; ++k)
            if (const size_t m = left.count(i * inner + k), n = right.count(j * inner + k); m && n)
                counts[e] = std::max(counts[e], m + n - 1), terms += std::min(m, n);
        counts[e] = std::min(counts[e], (out.length + step - 1) / step), most_terms = std::max(most_terms, terms);
        for (size_t d = 0; d < counts[e] * step; d += step)
            places.emplace_back(out.entry(i, j) + d, std::min(transform.size, out.length - d));
    }

    size_t tile = transform.size;
    while (tile * sizeof(T) > 128 && (right.pieces.size() + most_terms) * tile * sizeof(T) > 1 << 19) tile /= 2;
    Spectra<T> A(transform, left.pieces.size(), tile), B(transform, right.pieces.size(), tile), C(transform, places.size(), tile);
    A.evaluate(left.pieces), B.evaluate(right.pieces);

    Pulse pulse;
    std::vector<std::array<u32, 2>> offsets(most_terms);
    for (size_t point = 0; point < transform.size; point += tile) {
        T* to = C.at(point);
        for (size_t e = 0; e < entries; ++e) {
            const size_t *row = &left.starts[e / b.columns * inner], *column = &right.starts[e % b.columns * inner];
            for (size_t piece = 0; piece < counts[e]; ++piece, to += tile) {
                size_t terms = 0;
                for (size_t k = 0; k < inner; ++k) {
                    const size_t m = std::min(row[k + 1] - row[k], piece + 1), n = column[k + 1] - column[k];
                    for (size_t u = piece < n ? 0 : piece + 1 - n; u < m; ++u)
                        offsets[terms++] = {u32((row[k] + u) * tile), u32((column[k] + piece - u) * tile)};
                }
                field.dot(to, {A.at(point), B.at(point), offsets.data(), terms}, tile);
                pulse(4 * terms * tile);
            }
        }
    }
    C.interpolate(places);
    out.trim();
    return out;
}

}  // namespace agdecode
