"""Prints SageMath's time, in seconds, for the job that the arguments name."""

from __future__ import annotations

import sys
import time

try:
    import passagemath_modules  # noqa: F401
    from sage.coding.gabidulin_code import GabidulinCode
    from sage.coding.linear_rank_metric import LinearRankMetricCode
    from sage.matrix.constructor import matrix
    from sage.modules.free_module_element import vector
    from sage.rings.finite_rings.finite_field_constructor import GF
except ImportError:
    sys.exit(3)

WORDS = 6


def gabidulin(q: int, size: int, distance: int) -> float:
    """Decodes at the full radius. The first word fills its caches, and the fastest counts."""
    base, field = GF(q), GF(q**size, "g")
    code = GabidulinCode(field, size, size - distance + 1, base)
    decoder, radius = code.decoder("Gao"), (distance - 1) // 2
    times = []
    for _ in range(WORDS):
        sent = code.random_element()
        columns = vector(field, [field.random_element() for _ in range(radius)])
        received = sent + columns * matrix.random(base, radius, size).change_ring(field)
        start = time.perf_counter()
        decoded = decoder.decode_to_code(received)
        times.append(time.perf_counter() - start)
        if decoded != sent:
            sys.exit("a word was decoded wrongly")
    return min(times)


def rank_distance(expected: int, *entries: int) -> float:
    """Finds the distance of a code over GF(3⁴) whose generator has two rows."""
    field = GF(81, "g", modulus="conway")
    code = LinearRankMetricCode(matrix(field, 2, [field.from_integer(x) for x in entries]), GF(3))
    start = time.perf_counter()
    if code.minimum_distance() != expected:
        sys.exit("it found another distance")
    return time.perf_counter() - start


job, *numbers = sys.argv[1:]
print((gabidulin if job == "gabidulin" else rank_distance)(*map(int, numbers)))
