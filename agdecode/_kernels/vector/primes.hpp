// Vector arithmetic in prime fields past 256. Each kind also has `montgomery`, a product whose factors both vary.

// Sums mod p in unsigned lanes. Where p leaves the top bit spare, the right result is the lesser of two candidates.
template <class T, class V, bool Spare = false>
struct PrimeLanes : PlainKind {
    static constexpr bool kButterflies = true, kDot = true, kMontgomery = sizeof(T) > 1;
    using Vector = V;
    using Block = V;
    T p;

    explicit PrimeLanes(const Presentation& f) : p(T(f.p)) {}
    static V lesser(V a, V b) { return a < b ? a : b; }
    V subtract(V a, V b) const {
        if constexpr (Spare) return lesser(a - b, a - b + p);
        else return a - b + (V(a < b) & p);
    }
    V add(V a, V b) const {
        if constexpr (Spare) return lesser(a + b, a + b - p);
        else return subtract(a, p - b);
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
        Scale(const Prime16& kind, u16 c) : lanes(kind), factor(V16{} + kind.field.lift(c)), twisted(factor * kind.field.p_inverse) {}
        V16 times(V16 x) const { return lanes.subtract(high_product(x, factor), high_product(x * twisted, V16{} + lanes.p)); }
        V16 add_product(V16 y, V16 x) const { return lanes.add(y, times(x)); }
    };

    template <class Read>
    V16 dot(const Pairs<u16>& pairs, Read read) const {
        V16 sum{};
        for (size_t k = 0; k < pairs.count; ++k)
            sum = add(sum, montgomery(read(pairs.left + pairs.offsets[k][0]), read(pairs.right + pairs.offsets[k][1])));
        return montgomery(sum, V16{} + field.radix_squared);
    }
};

// GF(p) for p < 2^32, or with a spare bit for p < 2^31. Even and odd lanes are multiplied apart.
template <bool Spare>
struct Prime32 : PrimeLanes<u32, V32, Spare> {
    static constexpr bool kDelayed = true;
    using Lanes = PrimeLanes<u32, V32, Spare>;
    using Arithmetic = Prime<u32, u64>;
    Arithmetic field;
    // How many products add up to less than p·2^32, and so can share one reduction.
    size_t batch;

    Prime32(const Presentation& f, const Arithmetic& arithmetic) : Lanes(f), field(arithmetic), batch((u64(1) << 32) / f.p) {}

    struct OddFromSecond {
        static constexpr size_t at(size_t lane, size_t lanes) { return lane + lane % 2 * lanes; }
    };
    static V32 high_halves(V64 even, V64 odd) { return shuffled<u32, OddFromSecond>(V32(even >> 32), V32(odd)); }

    // Divides wide lanes below p·2^32 by 2^32, modulo p.
    V32 reduced(V64 even, V64 odd) const {
        const V64 inverse = V64{} + field.p_inverse, wide_p = V64{} + this->p;
        const V64 carries[] = {even_product(even_product(even, inverse), wide_p), even_product(even_product(odd, inverse), wide_p)};
        if constexpr (Spare) return this->subtract(high_halves(even - carries[0], odd - carries[1]), V32{});
        else return this->subtract(high_halves(even, odd), high_halves(carries[0], carries[1]));
    }
    V32 montgomery(V32 a, V32 b) const { return reduced(even_product(V64(a), V64(b)), even_product(V64(a) >> 32, V64(b) >> 32)); }

    // With a spare bit this is Shoup's product, which estimates the quotient by p from ⌊c·2^32/p⌋.
    struct Scale {
        Lanes lanes;
        V32 factor, twisted;
        Scale(const Prime32& kind, u32 c)
            : lanes(kind),
              factor(V32{} + (Spare ? c : kind.field.lift(c))),
              twisted(V32{} + kind.field.lift(c) * (Spare ? -kind.field.p_inverse : kind.field.p_inverse)) {}
        static V32 high_product(V64 even, V64 odd, V32 c) { return high_halves(even_product(even, V64(c)), even_product(odd, V64(c))); }
        V32 times(V32 x) const {
            const V64 even = V64(x), odd = even >> 32;
            if constexpr (Spare) {
                return lanes.add(x * factor - high_product(even, odd, twisted) * lanes.p, V32{});
            } else {
                const V32 carry = high_product(even_product(even, V64(twisted)), even_product(odd, V64(twisted)), V32{} + lanes.p);
                return lanes.subtract(high_product(even, odd, factor), carry);
            }
        }
        V32 add_product(V32 y, V32 x) const { return lanes.add(y, times(x)); }
    };

    // Returns Σ terms.left(k)·terms.right(k) / 2^32 for k < count, with as few reductions as p allows.
    template <class Terms>
    V32 sum_of_products(size_t count, Terms terms) const {
        V32 sum{};
        V64 even{}, odd{};
        for (size_t k = 0, end = batch; k < count; end += batch) {
            for (end = std::min(count, end); k < end; ++k) {
                const V64 a = V64(terms.left(k)), b = V64(terms.right(k));
                even += even_product(a, b), odd += even_product(a >> 32, b >> 32);
            }
            if constexpr (Spare) {
                // The sums stay below 2p·2^32, so it is enough to take p from their high halves.
                const V32 high_p = V32(V64{} + (u64(this->p) << 32));
                even = V64(this->lesser(V32(even), V32(even) - high_p)), odd = V64(this->lesser(V32(odd), V32(odd) - high_p));
            } else {
                sum = this->add(sum, reduced(even, odd)), even = odd = V64{};
            }
        }
        return Spare ? reduced(even, odd) : sum;
    }

    template <class Read>
    struct PairTerms {
        const Pairs<u32>& pairs;
        Read read;
        V32 left(size_t k) const { return read(pairs.left + pairs.offsets[k][0]); }
        V32 right(size_t k) const { return read(pairs.right + pairs.offsets[k][1]); }
    };
    template <class Read>
    V32 dot(const Pairs<u32>& pairs, Read read) const {
        return montgomery(sum_of_products(pairs.count, PairTerms<Read>{pairs, read}), V32{} + field.radix_squared);
    }
};

// GF(p) for 2^32 < p < 2^64, from products of 32-bit halves. Sums of many products are quicker in scalar code.
struct Prime64 : PrimeLanes<u64, V64> {
    static constexpr bool kDot = false;
    static constexpr u64 kLowHalf = 0xffffffff;
    using Arithmetic = Prime<u64, unsigned __int128>;
    Arithmetic field;

    Prime64(const Presentation& f, const Arithmetic& arithmetic) : PrimeLanes(f), field(arithmetic) {}

    // A product of 96 bits, as a sum high·2^32 + (low mod 2^32).
    struct Wide {
        V64 high, low;
        // Computes half·c + carry, where `half` and `carry` have 32 bits. Only the low halves of `half` are read.
        Wide(V64 half, V64 c, V64 carry = V64{}) : low(even_product(half, c) + carry) { high = even_product(half, c >> 32) + (low >> 32); }
    };

    // Divides a product below p·2^32 by 2^32 modulo p: the result is its high part, less what this returns.
    static V64 correction(const Wide& product, V64 wide_p, V64 p_inverse) { return Wide(even_product(product.low, p_inverse), wide_p).high; }

    // Takes the halves of a in turn, and divides by 2^32 after each.
    [[gnu::always_inline]] V64 montgomery(V64 a, V64 b) const {
        const V64 wide_p = V64{} + p, inverse = V64{} + field.p_inverse;
        const Wide first(a, b);
        const V64 rest = subtract(first.high, correction(first, wide_p, inverse));
        const Wide second(a >> 32, b, rest & kLowHalf);
        return subtract(add(second.high, rest >> 32), correction(second, wide_p, inverse));
    }

    // For x = x_0 + x_1·2^32, the product c·x is (x_0·c_0 + x_1·c_1) / 2^32, where c_i = c·2^(32(i + 1)) mod p.
    struct Scale {
        PrimeLanes lanes;
        V64 c_1, c_0, p_inverse;
        Scale(const Prime64& kind, u64 c)
            : lanes(kind),
              c_1(V64{} + kind.field.lift(c)),
              c_0(V64{} + kind.field.montgomery(kind.field.lift(c), u64(1) << 32)),
              p_inverse(V64{} + kind.field.p_inverse) {}
        V64 times(V64 x) const {
            const Wide first(x, c_0), second(x >> 32, c_1, first.low & kLowHalf);
            return lanes.subtract(lanes.add(first.high, second.high), correction(second, V64{} + lanes.p, p_inverse));
        }
        V64 add_product(V64 y, V64 x) const { return lanes.add(y, times(x)); }
    };
};
