"""Decode words with Sage, as a peer of the benchmarks. This script runs in Sage's own environment.

Given deg G as its argument, it decodes the one-point Hermitian code, whose points come as all x and then all y.
"""

import sys
from importlib import import_module
from math import isqrt
from time import perf_counter
from typing import Any

S: Any = import_module("sage.all__sagemath_schemes")
import_module("sage.all__sagemath_singular")
AG: Any = import_module("sage.coding.ag_code")
GRS: Any = import_module("sage.coding.grs_code")
GS: Any = import_module("sage.coding.guruswami_sudan.gs_decoder")


def hermitian_decoder(field: Any, points: list[int], degree: int) -> tuple[Any, float]:
    """Return Sage's decoder of a Hermitian code, and the seconds to build it, less those to order the places."""
    start, r = perf_counter(), isqrt(field.order())
    x, y = S.AffineSpace(field, 2, "x, y").gens()
    curve = S.Curve(y**r + y - x ** (r + 1))
    (infinity,) = curve.places_at_infinity()
    places = [place for place in curve.function_field().places() if place != infinity]
    seconds = perf_counter() - start
    named = {tuple(curve.function(f).evaluate(place).to_integer() for f in (x, y)): place for place in places}
    D = [named[point] for point in zip(points[: len(places)], points[len(places) :], strict=True)]
    start = perf_counter()
    return AG.EvaluationAGCode(D, infinity.divisor(degree)).decoder("K"), seconds + perf_counter() - start


def main() -> None:
    p, modulus, _, k, s, l, radius = map(int, input().split())
    points, digits = list(map(int, input().split())), S.ZZ(modulus).digits(p)
    prime = len(digits) == 2
    field = S.GF(p) if prime else S.GF(p ** (len(digits) - 1), "a", modulus=digits)
    element = field if prime else field.from_integer
    if sys.argv[1:]:
        decoder, seconds = hermitian_decoder(field, points, int(sys.argv[1]))
    else:
        start = perf_counter()
        code = GRS.GeneralizedReedSolomonCode(list(map(element, points)), k)
        decoder, seconds = GS.GRSGuruswamiSudanDecoder(code, tau=radius, parameters=(s, l)), perf_counter() - start
    print("ready", seconds, flush=True)
    for line in sys.stdin:
        word, start = S.vector(field, [element(int(symbol)) for symbol in line.split()]), perf_counter()
        found = decoder.decode_to_code(word)
        seconds = perf_counter() - start
        codewords = found if isinstance(found, list) else [found]
        print(seconds, *(c if prime else c.to_integer() for codeword in codewords for c in codeword), flush=True)


if __name__ == "__main__":
    main()
