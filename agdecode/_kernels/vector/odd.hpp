// Vector arithmetic in fields of odd characteristic.

// Sums mod p in unsigned lanes. They hold for p up to the lane's full width.
template <class T, class V>
struct PrimeLanes {
    static constexpr bool kEven = false, kRing = true;
    using Vector = V;
    using Block = V;
    T p;

    explicit PrimeLanes(const Presentation& f) : p(T(f.p)) {}
    V subtract(V a, V b) const { return a >= b ? a - b : a - b + p; }
    V add(V a, V b) const { return subtract(a, p - b); }
};

// GF(p) up to 256, where a byte is the sum of its nibbles: one shuffle for each.
struct Prime8 : PrimeLanes<u8, V8> {
    using Arithmetic = Tables<false>;
    Shuffle negated[256][2] = {};

    Prime8(const Presentation& f, const Arithmetic& field) : PrimeLanes(f) {
        for (unsigned c = 0; c < f.q; ++c)
            for (unsigned half = 0; half < 2; ++half)
                for (unsigned v = 0; v < 16 && v << 4 * half < f.q; ++v)
                    negated[c][half][v] = field.neg(field.mul(u8(c), u8(v << 4 * half)));
    }
    struct Scale {
        PrimeLanes lanes;
        V8 low, high;
        Scale(const Prime8& kind, u8 c) : lanes(kind), low(spread(kind.negated[c][0])), high(spread(kind.negated[c][1])) {}
        V8 add_product(V8 y, V8 x) const {
            return lanes.subtract(lanes.subtract(y, look_up(low, x & 15)), look_up(high, V8(V16(x) >> 4) & 15));
        }
        V8 negated(V8 x) const { return lanes.subtract(V8{}, add_product(V8{}, x)); }
    };

    // Barrett's reduction keeps a sum below 2p, so that one more product fits 16 bits.
    template <class Read>
    V8 dot(const Pairs<u8>& pairs, Read read) const {
        const u16 quotient = u16(65536u / p);
        const V16 wide_p = V16{} + u16(p), reciprocal = V16{} + quotient;
        V16 sums[2] = {};
        for (size_t k = 0; k < pairs.count; ++k) {
            const V16 a = V16(read(pairs.left + pairs.offsets[k][0])), b = V16(read(pairs.right + pairs.offsets[k][1]));
            sums[0] += (a & 255) * (b & 255), sums[1] += (a >> 8) * (b >> 8);
            for (V16& sum : sums) sum -= high_product(sum, reciprocal) * wide_p;
        }
        for (V16& sum : sums) sum = sum >= wide_p ? sum - wide_p : sum;
        return V8(sums[0] | sums[1] << 8);
    }
};

// GF(p) for p < 2^16, by Montgomery's product.
struct Prime16 : PrimeLanes<u16, V16> {
    using Arithmetic = Prime<u16, u32>;
    Arithmetic field;

    Prime16(const Presentation& f, const Arithmetic& arithmetic) : PrimeLanes(f), field(arithmetic) {}
    V16 montgomery(V16 a, V16 b) const { return subtract(high_product(a, b), high_product(a * b * field.p_inverse, V16{} + p)); }
    struct Scale {
        PrimeLanes lanes;
        V16 factor, twisted;
        Scale(const Prime16& kind, u16 c)
            : lanes(kind), factor(V16{} + kind.field.lift(kind.field.neg(c))), twisted(factor * kind.field.p_inverse) {}
        V16 negated(V16 x) const { return lanes.subtract(high_product(x, factor), high_product(x * twisted, V16{} + lanes.p)); }
        V16 add_product(V16 y, V16 x) const { return lanes.subtract(y, negated(x)); }
    };

    template <class Read>
    V16 dot(const Pairs<u16>& pairs, Read read) const {
        V16 sum{};
        for (size_t k = 0; k < pairs.count; ++k)
            sum = add(sum, montgomery(read(pairs.left + pairs.offsets[k][0]), read(pairs.right + pairs.offsets[k][1])));
        return montgomery(sum, V16{} + field.radix_squared);
    }
};

// GF(p) for p < 2^32, likewise. Even and odd lanes are multiplied apart.
struct Prime32 : PrimeLanes<u32, V32> {
    using Arithmetic = Prime<u32, u64>;
    Arithmetic field;
    // How many products add up to less than p·2^32, and so can share one reduction.
    size_t batch;

    Prime32(const Presentation& f, const Arithmetic& arithmetic)
        : PrimeLanes(f), field(arithmetic), batch((u64(1) << 32) / f.p) {}
    static V32 high_halves(V64 even, V64 odd) { return V32(even >> 32 | (odd & 0xffffffff00000000)); }
    V32 montgomery(V64 even, V64 odd) const {
        const V64 inverse = V64{} + field.p_inverse, wide_p = V64{} + p;
        const V64 carries[] = {even_product(even_product(even, inverse), wide_p), even_product(even_product(odd, inverse), wide_p)};
        return subtract(high_halves(even, odd), high_halves(carries[0], carries[1]));
    }
    struct Scale {
        PrimeLanes lanes;
        V64 factor, twisted;
        Scale(const Prime32& kind, u32 c)
            : lanes(kind),
              factor(V64{} + kind.field.lift(kind.field.neg(c))),
              twisted(even_product(factor, V64{} + kind.field.p_inverse)) {}
        V64 carry(V64 x) const { return even_product(even_product(x, twisted), V64{} + lanes.p); }
        V32 negated(V32 x) const {
            const V64 even = V64(x), odd = even >> 32;
            return lanes.subtract(high_halves(even_product(even, factor), even_product(odd, factor)),
                                  high_halves(carry(even), carry(odd)));
        }
        V32 add_product(V32 y, V32 x) const { return lanes.subtract(y, negated(x)); }
    };

    template <class Read>
    V32 dot(const Pairs<u32>& pairs, Read read) const {
        V32 sum{};
        for (size_t k = 0; k < pairs.count;) {
            V64 even{}, odd{};
            for (const size_t end = std::min(pairs.count, k + batch); k < end; ++k) {
                const V64 a = V64(read(pairs.left + pairs.offsets[k][0])), b = V64(read(pairs.right + pairs.offsets[k][1]));
                even += even_product(a, b), odd += even_product(a >> 32, b >> 32);
            }
            sum = add(sum, montgomery(even, odd));
        }
        const V64 radix_squared = V64{} + field.radix_squared;
        return montgomery(even_product(V64(sum), radix_squared), even_product(V64(sum) >> 32, radix_squared));
    }
};

// GF(p^Degree) up to 256: split each byte into its digits, apply the matrix of c, and join.
template <unsigned Degree>
struct OddDigits {
    static constexpr bool kEven = false, kRing = false;
    using Arithmetic = Tables<false>;
    using Block = V8;
    u8 p;
    u16 reciprocal;
    // images[c][i·Degree + j][v] is digit j of c·v·a^i.
    std::vector<std::array<Shuffle, Degree * Degree>> images;

    OddDigits(const Presentation& f, const Arithmetic& field) : p(u8(f.p)), reciprocal(u16(65536 / f.p + 1)), images(f.q) {
        for (unsigned c = 0; c < f.q; ++c)
            for (unsigned i = 0, unit = 1; i < Degree; ++i, unit *= p)
                for (unsigned v = 0; v < p; ++v)
                    for (unsigned j = 0, image = field.mul(u8(c), u8(v * unit)); j < Degree; ++j, image /= p)
                        images[c][i * Degree + j][v] = u8(image % p);
    }
    struct Scale {
        V8 images[Degree * Degree], p;
        V16 wide_p, reciprocal;
        Scale(const OddDigits& kind, u8 c) : p(V8{} + kind.p), wide_p(V16{} + u16(kind.p)), reciprocal(V16{} + kind.reciprocal) {
            for (unsigned i = 0; i < Degree * Degree; ++i) images[i] = spread(kind.images[c][i]);
        }
        void split(V8 x, V8* digits) const {
            V16 v = V16(x);
            for (unsigned i = 0; i + 1 < Degree; ++i) {
                const V16 quotient = high_product(v & 0xff, reciprocal) | (high_product(v & 0xff00, reciprocal) & 0xff00);
                digits[i] = V8(v - quotient * wide_p);
                v = quotient;
            }
            digits[Degree - 1] = V8(v);
        }
        V8 add_product(V8 y, V8 x) const {
            V8 xs[Degree], ys[Degree], joined{};
            split(x, xs), split(y, ys);
            for (unsigned j = Degree; j--;) {
                V8 sum = ys[j];
                for (unsigned i = 0; i < Degree; ++i) sum += look_up(images[i * Degree + j], xs[i]);
                // The sum is at most (Degree + 1)(p − 1), which is below 4p except in GF(3^5).
                for (int doublings = Degree == 5 ? 2 : 1; doublings >= 0; --doublings) {
                    const V8 less = sum - V8(V16(p) << doublings);
                    sum = less < sum ? less : sum;
                }
                joined = V8(V16(joined) * wide_p) + sum;
            }
            return joined;
        }
    };
};
