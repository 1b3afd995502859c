// The AVX-512 kernel set with GFNI, whose affine instruction applies any 8×8 matrix over GF(2) to each byte.
#if defined(__x86_64__)
#include <immintrin.h>

#include "../sets.hpp"

#if defined(AGDECODE_EMULATE_GFNI)
#include <simde/x86/gfni.h>
BEGIN_TARGET("avx512f,avx512bw")
#else
BEGIN_TARGET("avx512f,avx512bw,gfni")
#endif
namespace agdecode::gfni {
#include "avx512.hpp"
#include "loops.hpp"

struct AffineMap {
    // Byte 7 − i holds the row that gives bit i of the image.
    struct Table {
        u64 words[1];
    };
    static Table table(const std::array<u8, 8>& images) {
        u64 matrix = 0;
        for (unsigned i = 0; i < 8; ++i)
            for (unsigned j = 0; j < 8; ++j) matrix |= u64(images[j] >> i & 1) << (8 * (7 - i) + j);
        return {{matrix}};
    }

    V64 matrix;
    explicit AffineMap(const Table& t) : matrix(V64{} + t.words[0]) {
#if defined(__clang__)
        // Keeps the matrix in a register. Older Clang would broadcast it from memory within the affine instruction,
        // where it encodes a short displacement wrongly: the processor reads at eight times the offset.
        asm("" : "+v"(matrix));
#endif
    }
    static V8 digits(V8 x) { return x; }
    V8 operator()(V8 x) const {
#if defined(AGDECODE_EMULATE_GFNI)
        simde__m128i quarters[4], rows = load<simde__m128i>(&matrix);
        std::memcpy(quarters, &x, sizeof x);
        for (auto& quarter : quarters) quarter = simde_mm_gf2p8affine_epi64_epi8(quarter, rows, 0);
        return load<V8>(quarters);
#else
        return V8(_mm512_gf2p8affine_epi64_epi8(M(x), M(matrix), 0));
#endif
    }
};

}  // namespace agdecode::gfni
END_TARGET

agdecode::AnyField agdecode::gfni_field(const Presentation& f) {
    return f.p == 2 && f.m <= 16 ? gfni::binary_field<gfni::AffineMap>(f) : avx512_field(f);
}
#endif
