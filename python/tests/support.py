"""What the tests share. The arithmetic here owes nothing to the library."""

import subprocess
import sys
from functools import cache
from pathlib import Path

import numpy as np

import sumrank

ROOT = Path(__file__).parents[2]
DATA = ROOT / "crates/sumrank/tests/data"

# Every family, and symbols of 1, 2, 4 and 8 bytes that fill them or do not.
CODES = [
    "-l 15 -d 7",
    "-l 70 -d 12",
    "--block 8 -l 20 -d 9",
    "--block 3x2 -l 20 -d 7",
    "--block 3 -q 4 -l 9 -d 7",
    "--block 12x3 -l 9 -d 6",
    "--family plain -l 15 -d 7",
    "--family first-column --block 4 -l 15 -d 5",
    "--family columns --block 4x2 -l 12 -d 4",
    "--family lrs --block 4 -q 16 -l 6 -d 9",
    "--family lrs --block 5x3 -q 16 -l 4 -d 5",
    "--family gabidulin --block 64x8 -d 5",
    "--family sum-rank-bch -l 15 -d 5",
]

code_of = cache(sumrank.Code.from_arguments)


def random_bits(code, *leading, seed=0):
    return np.random.default_rng(seed).integers(0, 2, (*leading, code.bits), dtype=np.uint8)


def damaged(words, weight, seed=0):
    """A copy, with one bit flipped in each of so many different blocks, or in as many columns."""
    rng, received = np.random.default_rng(seed), words.copy()
    length, columns = words.shape[-2:]
    for word in received.reshape(-1, length, columns):
        blocks = rng.permutation(length)
        for index in range(weight):
            column = index // length
            word[blocks[index % length], column] ^= 1 << column
    return received


def binary_rank(rows):
    basis = []
    for row in rows:
        vector = int("".join(map(str, row)), 2)
        for other in basis:
            vector = min(vector, vector ^ other)
        if vector:
            basis.append(vector)
    return len(basis)


def parse_word(text, code):
    if (code.block, code.q) == ((2, 2), 2):
        entries = [[int(bit) for bit in f"{int(digit, 16):04b}"] for digit in text.replace(" ", "")]
        return sumrank.from_matrices(np.reshape(entries, (-1, 2, 2)))
    digits = len(f"{code.q ** code.block[0] - 1:x}")
    word = np.zeros((code.length, code.block[1]), code.dtype)
    for symbols, block in zip(word, text.replace("?", "0").split(), strict=True):
        own = [int(block[at : at + digits], 16) for at in range(0, len(block), digits)]
        symbols[: len(own)] = own
    return word


def parse_hints(line):
    blocks, _, known = line.partition("/")
    items = [item.split(":") for item in known.split()]
    u, v = ([(int(at), int(x[1:], 16)) for at, x in items if x[0] == kind] for kind in "uv")
    lost = [at for at, block in enumerate(blocks.split()) if block == "?"]
    return sumrank.Hints(lost=lost, columns=u, rows=v)


@cache
def galois_field(order):
    import galois  # It takes a second, which only some tests should pay.

    return galois.GF(order, compile="python-calculate")


def plain_weight(word, code):
    """The sum of the ranks of a word's blocks, in galois. q must be a prime."""
    field = galois_field(code.q ** code.block[0])
    return sum(
        np.linalg.matrix_rank(field(block).vector().reshape(len(block), -1)) for block in word
    )


def command(*arguments, stdin=b""):
    """What the command prints."""
    line = [sys.executable, "-m", "sumrank", *map(str, arguments)]
    return subprocess.run(line, input=stdin, capture_output=True, check=True).stdout


class Nearest:
    """Decodes errors by a look at every codeword."""

    def __init__(self, component):
        entries = 2 if component.is_additive else component.field
        size = component.bits if component.is_additive else component.dimension
        self.codewords = component.encode(np.indices([entries] * size).reshape(size, -1).T)
        self.distance = component.distance
        self.radius = (self.distance - 1) // 2
        self.calls = 0

    def correct(self, word):
        return self.nearest(word, [])

    def nearest(self, word, erased):
        self.calls += 1
        errors = np.delete(self.codewords != word, erased, axis=1).sum(axis=1)
        best = errors.argmin()
        return self.codewords[best] if 2 * errors[best] + len(erased) < self.distance else None


class NearestWithErasures(Nearest):
    @property
    def erasure_distance(self):
        return self.distance

    def correct_with_erasures(self, word, erased):
        return self.nearest(word, erased)
