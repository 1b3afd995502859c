// Beckermann and Labahn's iteration, one condition at a time, for approximant bases.
#pragma once

#include <numeric>

#include "rows.hpp"

namespace agdecode {

// Returns a shift-reduced basis of the p for which column j of p·F is 0 mod x^precisions[j], less its rows whose
// shifted degree passes the bound. `degrees` holds the shift, and afterwards the shifted degrees of the rows.
//
// A row in memory is what is left of p·F, column after column, and then p by unshifted slots. So a row
// operation is one axpy, from the current condition to the degree of p.
template <class T>
Matrix<T> approximant_basis(const Field<T>& field, const View<T>& F, const std::vector<u32>& precisions,
                            std::vector<int>& degrees, int bound) {
    const size_t m = F.rows, total = std::accumulate(precisions.begin(), precisions.end(), size_t(0)), mask = field.block - 1;
    const Slot lowest = std::accumulate(degrees.begin(), degrees.end(), bound, [](int a, int b) { return std::min(a, b); });
    struct Approximant {
        Aligned<T> storage;
        int degree;
        size_t length;  // of p, in slots
    };
    std::vector<Approximant> rows;
    for (size_t i = 0; i < m; ++i) {
        if (degrees[i] > bound) continue;
        rows.push_back({Aligned<T>(total + (std::min(total, size_t(bound - lowest)) + 1) * m, false), degrees[i], i + 1});
        T* to = rows.back().storage.data;
        std::fill_n(to, total + m + field.block, T(0));
        for (size_t j = 0; j < F.columns; to += precisions[j++]) std::copy_n(F.entry(i, j), std::min<size_t>(precisions[j], F.length), to);
        to[i] = 1;
    }

    // Memory is zeroed only as the rows reach it.
    size_t reach = m;
    std::vector<T*> targets(m);
    std::vector<T> factors(m);
    Pulse pulse;
    for (size_t j = 0, condition = 0; j < F.columns; ++j)
        for (const size_t end = condition + precisions[j]; condition < end; ++condition) {
            Approximant* pivot = nullptr;
            for (Approximant& row : rows)
                if (row.storage.data[condition] && (!pivot || row.degree < pivot->degree)) pivot = &row;
            if (!pivot) continue;
            T* const from = pivot->storage.data;
            const T scale = field.neg(field.inv(from[condition]));
            const size_t start = condition & ~mask, count = field.padded(total + pivot->length - start);
            size_t found = 0;
            for (Approximant& row : rows)
                if (const T c = row.storage.data[condition]; c && &row != pivot) {
                    targets[found] = row.storage.data, factors[found++] = field.mul(scale, c);
                    row.length = std::max(row.length, pivot->length);
                }
            field.axpys(targets.data(), factors.data(), found, from, start, count);
            pulse(count * rows.size());
            if (++pivot->degree > bound) {
                rows.erase(rows.begin() + (pivot - rows.data()));
                continue;
            }

            // The pivot is multiplied by x.
            if (pivot->length + m > reach) {
                for (Approximant& row : rows) std::fill_n(row.storage.data + total + reach + field.block, m, T(0));
                reach += m;
            }
            std::memmove(from + total + m, from + total, pivot->length * sizeof(T));
            std::memmove(from + condition + 1, from + condition, (total - condition - 1) * sizeof(T));
            std::fill_n(from + total, m, T(0));
            from[condition] = 0, pivot->length += m;
            for (size_t next = j + 1, first = end; next < F.columns; first += precisions[next++]) from[first] = 0;
        }

    Matrix<T> basis(rows.size(), m, m ? reach / m : 0);
    degrees.clear();
    for (const Approximant& row : rows) {
        transpose(basis.entry(degrees.size(), 0), basis.length, row.storage.data + total, m, basis.length, m);
        degrees.push_back(row.degree);
    }
    basis.trim();
    return basis;
}

}  // namespace agdecode
