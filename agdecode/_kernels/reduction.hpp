// Cancelling the leading terms of rows: weak Popov forms and division with remainder.
#pragma once

#include <stdexcept>

#include "rows.hpp"

namespace agdecode {

// A row that cancels terms in its pivot column.
template <class T>
struct Pivot {
    Row<T>* row = nullptr;
    T scale = 0;  // −1 over the leading coefficient

    Pivot() = default;
    Pivot(const Field<T>& field, Row<T>& r) : row(&r), scale(field.neg(field.inv(r.slots[r.lead]))) {}

    // Clears one slot of the target, and returns the constant by which the row was scaled.
    T cancel(const Field<T>& field, Row<T>& target, Slot slot, Pulse& pulse) const {
        const T c = field.mul(scale, target.slots[slot]);
        target.add(field, *row, c, slot - row->lead, row->lead + 1);
        pulse(size_t(row->lead));
        return c;
    }
};

// Mulders and Storjohann's algorithm. Afterwards the nonzero rows lead in distinct columns.
// `pivots` is room for one in each column. Returns the number of multiply-adds.
template <class T>
u64 make_weak_popov(const Field<T>& field, std::vector<Row<T>>& rows, std::vector<Pivot<T>>& pivots) {
    Pulse pulse;
    u64 work = 0;
    const Slot m = Slot(pivots.size());
    std::fill(pivots.begin(), pivots.end(), Pivot<T>());
    for (Row<T>& next : rows) {
        // The multiple of m at or below the row's lead. A step seldom moves it, and a division would delay each.
        Slot level = next.lead < 0 ? 0 : next.lead - next.lead % m;
        for (Row<T>* row = &next; row->lead >= 0;) {
            while (level > row->lead) level -= m;
            const Slot column = row->lead - level;
            Pivot<T>& pivot = pivots[size_t(column)];
            if (!pivot.row || pivot.row->lead > row->lead) {
                row = std::exchange(pivot, Pivot<T>(field, *row)).row;
                if (!row) break;
                level = row->lead - column;
            }
            pivot.cancel(field, *row, row->lead, pulse);
            work += u64(pivot.row->lead + 1);
            row->settle();
        }
    }
    return work;
}

// Returns the lightest nonzero rows of a weak Popov form, in order, and their leading slots.
template <class T>
Matrix<T> weak_popov_rows(const Field<T>& field, const View<T>& a, const Offsets& offsets, size_t most,
                          std::vector<Slot>& leads, u64& work) {
    SlotTable<T> table(offsets);
    auto rows = table.scatter(a);
    std::vector<Pivot<T>> pivots(a.columns);
    work = make_weak_popov(field, rows, pivots);
    rows.erase(std::remove_if(rows.begin(), rows.end(), [](auto& row) { return row.lead < 0; }), rows.end());
    std::sort(rows.begin(), rows.end(), [](auto& x, auto& y) { return x.lead < y.lead; });
    rows.erase(rows.begin() + Slot(std::min(most, rows.size())), rows.end());
    for (const auto& row : rows) leads.push_back(row.lead);
    return table.gather(rows);
}

// Replaces each row by its remainder modulo the divisors, which lead in distinct columns: no term is left
// that a divisor could cancel. Returns the rows of the quotient, in unshifted slots, if they are wanted.
template <class T>
std::vector<Row<T>> divide_rows(const Field<T>& field, std::vector<Row<T>>& rows, std::vector<Row<T>>& divisors,
                                size_t m, bool want_quotient) {
    Pulse pulse;
    std::vector<Pivot<T>> pivots(m);
    Slot lowest = PTRDIFF_MAX;
    for (Row<T>& divisor : divisors) {
        if (divisor.lead < 0 || pivots[size_t(divisor.lead) % m].row)
            throw std::invalid_argument("the divisor is not in weak Popov form");
        pivots[size_t(divisor.lead) % m] = Pivot<T>(field, divisor);
        lowest = std::min(lowest, divisor.lead);
    }
    std::vector<Row<T>> quotients;
    const size_t k = divisors.size();
    for (Row<T>& row : rows) {
        if (want_quotient) quotients.emplace_back(row.lead < lowest ? 0 : (size_t(row.lead - lowest) / m + 1) * k);
        if (row.lead < lowest) continue;
        size_t column = size_t(row.lead) % m;
        for (Slot slot = row.lead; slot >= lowest; --slot, column = (column ? column : m) - 1) {
            const Pivot<T>& pivot = pivots[column];
            if (!row.slots[slot] || !pivot.row || pivot.row->lead > slot) continue;
            const T c = pivot.cancel(field, row, slot, pulse);
            if (!want_quotient) continue;
            const size_t degree = size_t(slot - pivot.row->lead) / m;
            quotients.back().slots[degree * k + size_t(pivot.row - divisors.data())] = field.neg(c);
        }
        row.settle();
    }
    return quotients;
}

// Returns the quotient, if it is wanted, and the remainder of the rows of a modulo those of b.
template <class T>
std::pair<Matrix<T>, Matrix<T>> long_division(const Field<T>& field, const View<T>& a, const View<T>& b, const Offsets& offsets,
                                              bool want_quotient) {
    SlotTable<T> table(offsets);
    auto rows = table.scatter(a), divisors = table.scatter(b);
    const auto quotients = divide_rows(field, rows, divisors, b.columns, want_quotient);
    return {SlotTable<T>(unshifted(b.rows)).gather(quotients), table.gather(rows)};
}

// Divides every entry by h, which has `size` coefficients, with remainder. As many terms of the quotient as
// the gap below h's leading term are found at once, with one axpy for each other term of h.
template <class T>
std::pair<Matrix<T>, Matrix<T>> divide_entries(const Field<T>& field, const View<T>& a, const T* h, size_t size) {
    Pulse pulse;
    const size_t degree = size - 1, steps = a.length > degree ? a.length - degree : 0;
    std::vector<std::pair<size_t, T>> tail;
    for (size_t d = 0; d < degree; ++d)
        if (h[d]) tail.emplace_back(d, field.neg(h[d]));
    const size_t gap = tail.empty() ? steps : degree - tail.back().first;
    const T scale = field.inv(h[degree]);
    Matrix<T> quotient(a.rows, a.columns, steps), remainder(a.rows, a.columns, a.length - steps);
    std::vector<T> rest(a.length);
    for (size_t e = 0; e < a.rows * a.columns; ++e) {
        std::copy_n(a.entry(0, e), a.length, rest.data());
        for (size_t end = steps; end;) {
            const size_t count = std::min(gap, end);
            T* terms = quotient.entry(0, e) + (end -= count);
            field.axpy(terms, rest.data() + degree + end, scale, count);
            for (const auto& [d, c] : tail) field.axpy(rest.data() + d + end, terms, c, count);
            pulse((count + 64) * tail.size());
        }
        std::copy_n(rest.data(), remainder.length, remainder.entry(0, e));
    }
    quotient.trim(), remainder.trim();
    return {std::move(quotient), std::move(remainder)};
}

}  // namespace agdecode
