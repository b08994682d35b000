"""Codes in the sum-rank metric, with fast decoders, on NumPy arrays.

A word is a list of *blocks*, each a matrix over GF(q), and its weight is the sum of their ranks.
Start from `Code`. The modules `packets`, `storage`, `interleaved` and `sage` have the rest.

>>> code = sumrank.Code(length=32, distance=13, block=(8, 8))
>>> messages = np.random.default_rng(0).integers(0, 2, (100, code.bits))
>>> received, _ = sumrank.channel(code, code.encode(messages), weight=code.radius)
>>> np.array_equal(code.decode(received).messages, messages)
True
"""

from . import interleaved, packets, sage, storage
from ._blocks import from_matrices, ranks, to_matrices, weight
from ._channel import Received, channel
from ._code import Code
from ._component import Component, ComponentDecoder
from ._decoder import Decoder
from ._hints import Hints
from ._list_decoder import ListDecoder, Neighbour
from ._native import VERSION, DecodeError
from ._plug_in import Counterexample, ErasureDecoder, HammingDecoder, check_conformance
from ._reed_solomon import ReedSolomon
from ._result import Result
from ._simulation import merge, simulate
from ._study import Distance, distance, spectrum
from ._tables import Bounds, Design, Table, bounds, design, table

__version__ = VERSION

__all__ = [
    "Bounds",
    "Code",
    "Component",
    "ComponentDecoder",
    "Counterexample",
    "DecodeError",
    "Decoder",
    "Design",
    "Distance",
    "ErasureDecoder",
    "HammingDecoder",
    "Hints",
    "ListDecoder",
    "Neighbour",
    "Received",
    "ReedSolomon",
    "Result",
    "Table",
    "bounds",
    "channel",
    "check_conformance",
    "design",
    "distance",
    "from_matrices",
    "interleaved",
    "merge",
    "packets",
    "ranks",
    "sage",
    "simulate",
    "spectrum",
    "storage",
    "table",
    "to_matrices",
    "weight",
]

# Tracebacks and pickles then have the public names.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
