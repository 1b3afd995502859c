// Vector arithmetic in binary fields. A product with a constant is linear over GF(2), so it is a sum of maps on bytes.

// A linear map on bytes, as one shuffle for each nibble.
struct NibbleMap {
    struct Table {
        u64 words[4];
    };
    static Table table(const std::array<u8, 8>& images) {
        u8 bytes[32] = {};
        for (unsigned v = 0; v < 32; ++v)
            for (unsigned bit = 0; bit < 4; ++bit) bytes[v] ^= u8((v >> bit & 1) * images[v / 16 * 4 + bit]);
        return load<Table>(bytes);
    }

    V8 low, high;
    explicit NibbleMap(const Table& t) : low(spread(load<Shuffle>(t.words))), high(spread(load<Shuffle>(t.words + 2))) {}
    V8 operator()(V8 x) const { return look_up(low, x & 15) ^ look_up(high, V8(V16(x) >> 4) & 15); }
};

// Tabulates the map from byte `from` of x to byte `to` of c·x.
template <class Map, class Arithmetic>
typename Map::Table byte_map(const Presentation& f, const Arithmetic& field, unsigned c, unsigned from, unsigned to) {
    using T = typename Arithmetic::T;
    std::array<u8, 8> images{};
    for (unsigned bit = 0; bit < 8 && 8 * from + bit < f.m; ++bit)
        images[bit] = u8(field.mul(T(c), T(1u << (8 * from + bit))) >> 8 * to);
    return Map::table(images);
}

template <class T, class V>
struct BinaryLanes {
    static constexpr bool kEven = true, kButterflies = true, kDot = true, kMontgomery = false, kDelayed = false;
    using Vector = V;
    unsigned m;
    T modulus = 0;

    explicit BinaryLanes(const Presentation& f) : m(f.m) {
        for (unsigned i = 0; i <= m; ++i) modulus |= T(f.modulus[i] << i);
    }
    static V add(V a, V b) { return a ^ b; }
    static V every(T c) { return V{} + c; }

    // Sums the products of the pairs by Horner's rule on the bits of the left factors, four bits to a pass.
    template <class Read>
    V dot(const Pairs<T>& pairs, Read read) const {
        const V zero{}, top = every(T(T(1) << (m - 1))), tail = every(modulus);
        V sum = zero;
        for (unsigned pass = (m + 3) / 4; pass--;) {
            V parts[4] = {}, bits[4];
            for (unsigned i = 0; i < 4; ++i) bits[i] = every(T(T(8) << 4 * pass >> i));
            for (size_t k = 0; k < pairs.count; ++k) {
                const V a = read(pairs.left + pairs.offsets[k][0]), b = read(pairs.right + pairs.offsets[k][1]);
                for (unsigned i = 0; i < 4; ++i) parts[i] ^= (a & bits[i]) == zero ? zero : b;
            }
            for (const V part : parts) sum = (sum + sum) ^ ((sum & top) == zero ? zero : tail) ^ part;
        }
        return sum;
    }
};

// GF(2^m) for m ≤ 8.
template <class Map>
struct Binary8 : BinaryLanes<u8, V8> {
    using Arithmetic = Tables<true>;
    using Block = V8;
    typename Map::Table tables[256];

    Binary8(const Presentation& f, const Arithmetic& field) : BinaryLanes(f) {
        for (unsigned c = 0; c < f.q; ++c) tables[c] = byte_map<Map>(f, field, c, 0, 0);
    }
    struct Scale {
        Map map;
        Scale(const Binary8& kind, u8 c) : map(kind.tables[c]) {}
        V8 add_product(V8 y, V8 x) const { return y ^ map(x); }
    };
};

// GF(2^m) for 8 < m ≤ 16: two bytes in, two bytes out.
template <class Map>
struct Binary16 : BinaryLanes<u16, V16> {
    using Arithmetic = Logarithms<true>;
    using Block = Twin;
    using Table = typename Map::Table;
    struct alignas(32) Four {
        Table maps[4];
    };
    // The four maps are linear in c, so they are kept for each nibble of c alone.
    Four parts[4][16] = {};

    Binary16(const Presentation& f, const Arithmetic& field) : BinaryLanes(f) {
        for (unsigned k = 0; k < 4; ++k)
            for (unsigned c = 0; c < 16 && c << 4 * k < f.q; ++c)
                for (unsigned i = 0; i < 4; ++i) parts[k][c].maps[i] = byte_map<Map>(f, field, c << 4 * k, i % 2, i / 2);
    }
    Four tables(u16 c) const {
        typedef u64 Narrow __attribute__((vector_size(32)));
        using Words = std::conditional_t<sizeof(Four) < kBytes, Narrow, V64>;
        Four sum;
        for (size_t at = 0; at < sizeof sum; at += sizeof(Words)) {
            Words words{};
            for (unsigned k = 0; k < 4; ++k) words ^= load<Words>(reinterpret_cast<const u8*>(&parts[k][c >> 4 * k & 15]) + at);
            std::memcpy(reinterpret_cast<u8*>(&sum) + at, &words, sizeof words);
        }
        return sum;
    }
    static Twin add(Twin a, Twin b) { return {a.first ^ b.first, a.second ^ b.second}; }

    struct Scale {
        Map low_low, high_low, low_high, high_high;
        explicit Scale(const Four& t) : low_low(t.maps[0]), high_low(t.maps[1]), low_high(t.maps[2]), high_high(t.maps[3]) {}
        Scale(const Binary16& kind, u16 c) : Scale(kind.tables(c)) {}
        Twin add_product(Twin y, Twin x) const {
            const auto [low, high] = split_bytes(x);
            return add(y, join_bytes({low_low(low) ^ high_low(high), low_high(low) ^ high_high(high)}));
        }
    };
};

// GF(2^m) for 16 < m < 32: one look-up among eight words for every three bits.
struct Binary32 : BinaryLanes<u32, V32> {
    using Arithmetic = Binary;
    using Block = V32;
    Binary field;

    Binary32(const Presentation& f, const Arithmetic& arithmetic) : BinaryLanes(f), field(arithmetic) {}
    struct Scale {
        decltype(field.windows<3>(0)) windows;
        Scale(const Binary32& kind, u32 c) : windows(kind.field.windows<3>(c)) {}
        V32 add_product(V32 y, V32 x) const {
            for (const auto& window : windows) y ^= look_up_words(window.data(), x), x >>= 3;
            return y;
        }
    };
};
