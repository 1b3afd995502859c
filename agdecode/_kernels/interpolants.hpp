// Beckermann and Labahn's iteration for interpolant bases, with all the conditions at one point in one step.
#pragma once

#include <numeric>

#include "linear.hpp"

namespace agdecode {

// Evaluates m rows at one point, by folding the upper half of the coefficients onto the lower until one is
// left. Once the halves of a row are too short for vector code, the rows are folded together.
template <class T>
class RowValues {
    const Field<T>& field;
    const size_t m, width;
    size_t shared_levels = 0;
    std::vector<T> squares, spare, by_row, by_slot;

    // Folds a polynomial whose coefficients have `unit` elements each, until 2^levels coefficients are left.
    void fold(T* data, size_t size, size_t unit, size_t levels) const {
        size = std::min(size, unit << squares.size());  // past that is only padding, which would overlap
        for (size_t level = squares.size(); level-- > levels;)
            if (const size_t half = unit << level; size > half) {
                field.axpy(data, data + half, squares[level], size - half);
                size = half;
            }
    }

public:
    RowValues(const Field<T>& f, size_t rows, size_t stride) : field(f), m(rows), width(stride) {
        while (m << shared_levels < field.block) ++shared_levels;
        by_row.resize(m * m << shared_levels), by_slot.resize(width * m << shared_levels);
    }

    // Evaluates rows in unshifted slots, of at most this length. Entry j of rows[order[k]] goes to j·width + k.
    const T* at(T point, const std::vector<std::vector<T>>& rows, const std::vector<size_t>& order, size_t length) {
        for (squares.assign(1, point); size_t(1) << squares.size() < length;)
            squares.push_back(field.mul(squares.back(), squares.back()));
        const size_t slots = m * std::min(length, size_t(1) << shared_levels);
        for (size_t k = 0; k < m; ++k) {
            spare = rows[order[k]];
            fold(spare.data(), spare.size(), m, shared_levels);
            spare.resize(slots);
            std::copy_n(spare.data(), slots, &by_row[k * slots]);
        }
        transpose(by_slot.data(), width, by_row.data(), slots, m, slots);
        fold(by_slot.data(), slots * width, m * width, 0);
        return by_slot.data();
    }
};

// Returns a basis of the p with Σ p_i(points[c])·values[i][c] = 0 for every c, reduced where x^d in column i weighs
// step·d + weights[i]. `values` is a column whose entries hold one value for each point.
template <class T>
Matrix<T> interpolant_basis(const Field<T>& field, const View<T>& values, const T* points, std::vector<Slot> weights,
                            Slot step) {
    const size_t m = values.rows;
    // Zero columns make the residual whole blocks wide, unless it is so narrow that scalar code is quicker.
    const size_t width = 4 * m >= field.block ? field.padded(m) : m;
    // The rows by unshifted slots, with zeros to a whole block, and how many coefficients their entries have.
    std::vector<std::vector<T>> rows(m, std::vector<T>(field.padded(m)));
    std::vector<size_t> lengths(m, 1), order(m), conditions(values.length);
    for (size_t i = 0; i < m; ++i) rows[i][i] = 1;
    const auto lighter = [&](size_t a, size_t b) { return std::pair(weights[a], a) < std::pair(weights[b], b); };
    std::iota(order.begin(), order.end(), 0);
    std::iota(conditions.begin(), conditions.end(), 0);
    std::stable_sort(conditions.begin(), conditions.end(), [&](size_t a, size_t b) { return points[a] < points[b]; });
    std::vector<T> by_condition(conditions.size() * m);
    for (size_t c = 0; c < conditions.size(); ++c)
        for (size_t j = 0; j < m; ++j) by_condition[c * m + j] = values.entry(j, 0)[conditions[c]];

    Pulse pulse;
    RowValues<T> row_values(field, m, width);
    std::vector<T> spare, residual;
    size_t length = 1;
    for (size_t first = 0, count; first < conditions.size(); first += count) {
        const T point = points[conditions[first]];
        for (count = 1; first + count < conditions.size() && points[conditions[first + count]] == point;) ++count;

        // The residual has a row for each condition, and a column for each row of the basis, the lightest first.
        std::sort(order.begin(), order.end(), lighter);
        const T* at_point = row_values.at(point, rows, order, length);
        residual.assign(count * width, T(0));
        add_product(field, residual.data(), &by_condition[first * m], at_point, count, m, width);

        // Its echelon form writes each other column in terms of lighter pivots.
        const std::vector<size_t> pivots = echelonize(field, residual.data(), count, width);
        for (size_t k = 0; k < m; ++k) {
            if (std::binary_search(pivots.begin(), pivots.end(), k)) continue;
            for (size_t r = 0; r < pivots.size(); ++r)
                if (const T c = residual[r * width + k]) {
                    const size_t i = order[k], pivot = order[pivots[r]];
                    if (lengths[i] < lengths[pivot]) lengths[i] = lengths[pivot], rows[i].resize(rows[pivot].size());
                    field.axpy(rows[i].data(), rows[pivot].data(), field.neg(c), rows[pivot].size());
                }
        }
        // The pivots are multiplied by x − point.
        for (const size_t k : pivots) {
            const size_t i = order[k];
            spare.assign(field.padded((lengths[i] + 1) * m), T(0));
            std::copy_n(rows[i].data(), lengths[i] * m, &spare[m]);
            field.axpy(spare.data(), rows[i].data(), field.neg(point), rows[i].size());
            rows[i].swap(spare), weights[i] += step, length = std::max(length, ++lengths[i]);
        }
        pulse(count * m * m * length);
    }
    Matrix<T> basis(m, m, length);
    for (size_t i = 0; i < m; ++i) transpose(basis.entry(i, 0), length, rows[i].data(), m, lengths[i], m);
    return basis;
}

}  // namespace agdecode
