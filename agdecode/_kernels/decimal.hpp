// Reading and writing lines of elements in decimal.
#pragma once

#include <charconv>
#include <cstring>
#include <string_view>

#include "field.hpp"

namespace agdecode {

// Fills `bytes` from just so many numbers below q, or ? for an erasure, between spaces and at most one comma or tab
// each. A symbol takes `width` bytes, the highest first. `erased` gets a 1 for each byte of a ?, and stays empty if
// there is none. Returns false for any other text.
inline bool read_decimals(std::string_view text, u64 q, size_t width, std::vector<u8>& bytes, std::vector<u8>& erased) {
    size_t count = 0;
    bool separated = true;
    for (size_t at = 0; at < text.size();) {
        if (const char c = text[at]; c != '?' && (c < '0' || c > '9')) {
            if (c != ' ' && (separated || (c != ',' && c != '\t'))) return false;
            separated |= c != ' ', ++at;
            continue;
        }
        if (count == bytes.size()) return false;
        unsigned __int128 value = 0;
        if (text[at] == '?') {
            if (at && text[at - 1] >= '0') return false;
            erased.resize(bytes.size()), std::memset(&erased[count], 1, width);
            if (++at < text.size() && text[at] >= '0') return false;
        }
        for (; at < text.size() && text[at] >= '0' && text[at] <= '9'; ++at)
            if ((value = 10 * value + unsigned(text[at] - '0')) >= q) return false;
        for (size_t i = width; i--;) bytes[count++] = u8(u64(value) >> 8 * i);
        separated = false;
    }
    return count == bytes.size();
}

// Writes the n elements with a separator of one or two characters between them, and returns the end. It needs room
// for kDecimalRoom characters for each.
constexpr size_t kDecimalRoom = 24;

template <class T>
char* write_decimals(char* to, const T* elements, size_t n, std::array<char, 2> separator, size_t gap) {
    // The digits of each number below 256, and last how many they are.
    static const auto small = [] {
        std::array<std::array<char, 4>, 256> table{};
        for (unsigned v = 0; v < 256; ++v) table[v][3] = char(std::to_chars(&table[v][0], &table[v][3], v).ptr - &table[v][0]);
        return table;
    }();
    for (size_t i = 0; i < n; ++i) {
        if (const u64 value = elements[i]; value < 256) std::memcpy(to, small[value].data(), 4), to += small[value][3];
        else to = std::to_chars(to, to + 20, value).ptr;
        std::memcpy(to, separator.data(), 2), to += gap;
    }
    return n ? to - gap : to;
}

}  // namespace agdecode
