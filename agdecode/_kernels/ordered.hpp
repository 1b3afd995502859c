// The loops of a search over GF(2): elimination in a given order, and sums of rows by their cost.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "rows.hpp"

namespace agdecode {

inline size_t words_for(size_t bits) { return (bits + 63) / 64; }

template <class Visit>
void for_each_one(u64 word, size_t first, Visit visit) {
    for (; word; word &= word - 1) visit(first + size_t(__builtin_ctzll(word)));
}

// Columns of bits. Word w of every column lies in one plane, so that a row operation is a few straight loops.
struct Columns {
    size_t count, words;
    std::vector<u64> planes;

    Columns(size_t columns, size_t rows) : count(columns), words(words_for(rows)), planes(count * words) {}
    u64& at(size_t column, size_t word) { return planes[word * count + column]; }

    // Makes unit vectors of the first independent columns below `stop`, and gives the column of each row's pivot.
    std::vector<size_t> eliminate(size_t rows, size_t stop, Pulse& pulse) {
        std::vector<size_t> pivots(rows, stop);
        std::vector<u64> used(words), masks(count);
        for (size_t j = 0, rank = 0; j < stop && rank < rows; ++j) {
            size_t w = 0;
            while (w < words && !(at(j, w) & ~used[w])) ++w;
            if (w == words) continue;
            const unsigned bit = unsigned(__builtin_ctzll(at(j, w) & ~used[w]));
            used[w] |= u64(1) << bit, at(j, w) ^= u64(1) << bit, pivots[64 * w + bit] = j, ++rank;
            const size_t rest = count - j - 1;
            u64* __restrict mask = masks.data();
            const u64* __restrict source = &at(j, w) + 1;
            for (size_t k = 0; k < rest; ++k) mask[k] = -(source[k] >> bit & 1);
            for (size_t v = 0; v < words; ++v)
                if (const u64 added = at(j, v)) {
                    u64* __restrict plane = &at(j, v) + 1;
                    for (size_t k = 0; k < rest; ++k) plane[k] ^= mask[k] & added;
                }
            pulse(rest * words);
        }
        return pivots;
    }
};

// Real numbers split into bits, which are 1 for the negative ones, and weights, which are their absolute values.
struct SignedWord {
    std::vector<u8> bits;
    std::vector<double> weights;
    // The positions by increasing weight, with ties in the order of position.
    std::vector<size_t> order;

    SignedWord(const double* values, size_t n) : bits(n), weights(n), order(n) {
        for (size_t j = 0; j < n; ++j) bits[j] = values[j] < 0, weights[j] = std::fabs(values[j]), order[j] = j;
        std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) { return weights[a] < weights[b]; });
    }

    // Adds the bits to a vector, and gives the weight that the vector had, summed from its first position to its last.
    double add_to(u8* vector) const {
        double sum = 0;
        for (size_t j = 0; j < bits.size(); ++j) sum += vector[j] ? weights[j] : 0, vector[j] ^= bits[j];
        return sum;
    }
};

// The vectors that take a word to a codeword. Each choice of the free bits gives one: its other bits are `start`,
// plus the row of each free bit that is set. The free bits are in the order of their weights, the least first.
struct Coset {
    std::vector<size_t> free, others;
    size_t words;
    std::vector<u64> start, rows;
};

// Builds a word's coset. `matrix` has n columns of `rank` bits, and full rank; its rows are checks or generators.
// `order` has the positions, the lightest first. Checks take their pivots from that end, and generators from the other.
inline Coset coset_of(const u64* matrix, size_t n, size_t rank, bool are_checks, const u8* word, const size_t* order,
                      Pulse& pulse) {
    const auto position = [&](size_t column) { return order[are_checks ? column : n - 1 - column]; };
    // Under checks, the last column is the syndrome.
    Columns columns(n + 1, rank);
    for (size_t w = 0; w < columns.words; ++w)
        for (size_t j = 0; j < n; ++j) {
            columns.at(j, w) = matrix[position(j) * columns.words + w];
            columns.at(n, w) ^= columns.at(j, w) & -u64(word[position(j)]);
        }
    const std::vector<size_t> pivots = columns.eliminate(rank, n, pulse);
    std::vector<size_t> row_of(n, rank), rest;
    for (size_t row = 0; row < rank; ++row) {
        if (pivots[row] == n) throw std::invalid_argument("the rows are dependent");
        row_of[pivots[row]] = row;
    }
    for (size_t j = 0; j < n; ++j)
        if (row_of[j] == rank) rest.push_back(j);

    Coset coset{{}, {}, words_for(are_checks ? rank : n - rank), {}, {}};
    coset.start.resize(coset.words), coset.rows.resize((are_checks ? n - rank : rank) * coset.words);
    if (are_checks) {
        for (const size_t j : pivots) coset.others.push_back(position(j));
        for (const size_t j : rest) coset.free.push_back(position(j));
        for (size_t w = 0; w < coset.words; ++w) {
            coset.start[w] = columns.at(n, w);
            for (size_t i = 0; i < rest.size(); ++i) coset.rows[i * coset.words + w] = columns.at(rest[i], w);
        }
        return coset;
    }
    std::vector<size_t> index_of(rank);
    for (size_t j = n; j--;)
        if (row_of[j] < rank) index_of[row_of[j]] = coset.free.size(), coset.free.push_back(position(j));
    for (size_t t = 0; t < rest.size(); ++t) {
        const size_t j = rest[rest.size() - 1 - t];
        coset.others.push_back(position(j));
        u64 differs = word[position(j)];
        for (size_t w = 0; w < columns.words; ++w)
            for_each_one(columns.at(j, w), 64 * w, [&](size_t row) {
                coset.rows[index_of[row] * coset.words + t / 64] |= u64(1) << t % 64;
                differs ^= word[coset.free[index_of[row]]];
            });
        coset.start[t / 64] |= differs << t % 64;
    }
    return coset;
}

// A choice of free bits is an earlier one with a further bit, which is its heaviest. Choice 0 has no bit.
struct Choice {
    double sum;
    u32 earlier, bit;
};

// A binary heap, the least sum first. Unlike the standard one, it breaks ties in the same way under every compiler,
// and replaces its top in one pass that does not branch on the sums.
class ChoiceHeap {
    std::vector<Choice> heap{{INFINITY, 0, 0}};

    void rise(size_t at, Choice choice) {
        for (; at && choice.sum < heap[(at - 1) / 2].sum; at = (at - 1) / 2) heap[at] = heap[(at - 1) / 2];
        heap[at] = choice;
    }

public:
    const Choice& top() const { return heap[0]; }
    void push(Choice choice) { heap.emplace_back(), rise(heap.size() - 1, choice); }
    void replace_top(Choice choice) {
        size_t at = 0;
        for (size_t child = 1; child < heap.size(); child = 2 * at + 1) {
            child += heap[std::min(child + 1, heap.size() - 1)].sum < heap[child].sum;
            heap[at] = heap[child], at = child;
        }
        rise(at, choice);
    }
};

// Tries the choices of free bits by the sum of their weights, the least first, until that passes `margin` times the
// lightest vector so far. It sets the ones of the two lightest vectors in `lightest`, which has 2n zeros, and gives
// the sum of the next choice. A lone trial is given twice.
inline double lightest_vectors(const Coset& coset, const double* weights, size_t n, size_t trials, double margin,
                               u8* lightest, Pulse& pulse) {
    // The weight of each value of each byte of the other bits.
    std::vector<double> tables(8 * 256 * coset.words);
    for (size_t t = 0; t < coset.others.size(); ++t) {
        double* table = tables.data() + t / 8 * 256;
        const size_t half = size_t(1) << t % 8;
        for (size_t v = 0; v < half; ++v) table[half + v] = table[v] + weights[coset.others[t]];
    }

    std::vector<Choice> tried{{0, 0, 0}};
    ChoiceHeap waiting;
    std::vector<u64> vector(coset.words);
    const auto form = [&](size_t choice) {
        std::copy(coset.start.begin(), coset.start.end(), vector.begin());
        for (; choice; choice = tried[choice].earlier)
            for (size_t w = 0; w < coset.words; ++w) vector[w] ^= coset.rows[tried[choice].bit * coset.words + w];
    };
    const auto extended = [&](u32 earlier, u32 bit) {
        return Choice{bit < coset.free.size() ? tried[earlier].sum + weights[coset.free[bit]] : INFINITY, earlier, bit};
    };
    waiting.push(extended(0, 0));

    std::array<double, 2> least{INFINITY, INFINITY};
    std::array<size_t, 2> best{};
    for (u32 choice = 0;; ++choice) {
        form(choice);
        double weight = tried[choice].sum;
        for (size_t w = coset.words; w-- && weight < least[1];) {
            const auto byte = [&](size_t b) { return tables[256 * (8 * w + b) + (vector[w] >> 8 * b & 255)]; };
            weight += ((byte(0) + byte(1)) + (byte(2) + byte(3))) + ((byte(4) + byte(5)) + (byte(6) + byte(7)));
        }
        if (weight < least[0]) least = {weight, least[0]}, best = {choice, best[0]};
        else if (weight < least[1]) least[1] = weight, best[1] = choice;
        pulse(8 * coset.words);
        const Choice next = waiting.top();
        if (tried.size() >= trials || next.sum > margin * least[0] || std::isinf(next.sum)) break;
        // Every choice comes once: from the one with the bit before its last in that one's place, or without its last.
        tried.push_back(next);
        waiting.replace_top(extended(next.earlier, next.bit + 1));
        waiting.push(extended(choice + 1, next.bit + 1));
    }
    for (size_t choice : best) {
        form(choice);
        for (size_t w = 0; w < coset.words; ++w)
            for_each_one(vector[w], 64 * w, [&](size_t t) { lightest[coset.others[t]] = 1; });
        for (; choice; choice = tried[choice].earlier) lightest[coset.free[tried[choice].bit]] = 1;
        lightest += n;
    }
    return waiting.top().sum;
}

}  // namespace agdecode
