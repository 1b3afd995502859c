// Vector arithmetic in fields of odd characteristic whose elements are bytes.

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
        V8 times(V8 x) const { return add_product(V8{}, x); }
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

// GF(p^Degree) up to 256: split each byte into its digits, apply the matrix of c, and join.
template <unsigned Degree>
struct OddDigits : PlainKind {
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
