"""Prints SageMath's best time, in seconds, to decode a Gabidulin word at the full radius."""

from __future__ import annotations

import sys
import time

try:
    import passagemath_modules  # noqa: F401
    from sage.coding.gabidulin_code import GabidulinCode
    from sage.matrix.constructor import matrix
    from sage.modules.free_module_element import vector
    from sage.rings.finite_rings.finite_field_constructor import GF
except ImportError:
    sys.exit(3)

WORDS = 6


def best_time(size: int, distance: int) -> float:
    """The first word fills SageMath's caches, and the fastest counts."""
    base, field = GF(2), GF(2**size, "g")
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


print(best_time(int(sys.argv[1]), int(sys.argv[2])))
