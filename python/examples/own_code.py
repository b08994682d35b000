"""Studies two codes that the library does not have: docs/your-own-code.md explains each step.

It needs galois and Matplotlib, and writes own-code.svg in the current folder.
"""

# %% A twisted linearized Reed–Solomon code
import galois
import matplotlib.pyplot as plt
import numpy as np

import sumrank

q, M, k = 5, 3, 3
F = galois.GF(q**M, compile="python-calculate")
g = F.primitive_element
classes = g ** np.repeat([0, 2], M)  # The class of each symbol's block.
powers = [g ** np.tile(np.arange(M), 2)]  # Row i is Eⁱ of the points.
for _ in range(k):
    powers.append(classes * powers[-1] ** q)


def twisted(eta: galois.FieldArray) -> sumrank.Code:
    """The code of f₀ + f₁·E + f₂·E² + η·f₀·E³."""
    rows = [powers[0] + eta * powers[k], *powers[1:k]]
    return sumrank.Code.from_generator(rows, q=q, block=M, length=2)


print(twisted(g))

# %% Which twists meet the Singleton bound
outcomes = set()
for eta in g ** np.arange(q**M - 1):
    found = sumrank.distance(twisted(eta))
    outcomes.add((int(eta.field_norm()), found.exact, found.is_msrd))
for norm, distance, is_msrd in sorted(outcomes):
    print(f"norm {norm}: distance {distance}, MSRD {is_msrd}")

# %% Its spectrum, its dual and the bounds
code = twisted(g)
print(sumrank.spectrum(code))
print(sumrank.spectrum(twisted(g**2)))
print(code.dual())
bounds = sumrank.bounds(q=q, block=M, length=2, distance=4)
print(q**code.dimension, bounds.singleton, bounds.sphere_packing, bounds.gilbert_varshamov)

# %% SR(C1, C2) from Hermitian codes
K = galois.GF(9, compile="python-calculate")
x, y = K([(a, b) for a in K.elements for b in K.elements if b**3 + b == a**4]).T


def hermitian(m: int) -> sumrank.Component:
    """The code whose checks are the monomials with a pole of order at most m."""
    checks = [x**i * y**j for i in range(m) for j in range(3) if 3 * i + 4 * j <= m]
    return sumrank.Component.from_checks(checks, field=9)


c1, c2 = hermitian(11), hermitian(8)
print(c1.dimension, c1.distance, c2.dimension, c2.distance)
own = sumrank.Code(q=3, block=2, components=[c1, c2])
print(own)
print(sumrank.Code(q=3, block=2, length=27, distance=7))

# %% Error rates beside a built-in code of the same dimension
columns = sumrank.Code(family="columns", q=3, block=2, length=27, distance=5)
print(columns)
rivals = {
    "SR(C1, C2) of Hermitian codes": own.decoder(),
    "columns, with its Hamming decoder": columns.decoder("hamming"),
}
channels = {
    "rank": ("chance that a block has an error of rank 1", np.linspace(0.02, 0.1, 5)),
    "symbols": ("chance that an entry is wrong", np.linspace(0.01, 0.03, 5)),
}
figure, panels = plt.subplots(1, 2, figsize=(8, 3.4), sharey=True, layout="constrained")
for axes, (channel, (meaning, points)) in zip(panels, channels.items(), strict=True):
    for (label, decoder), style in zip(rivals.items(), ["o-", "s--"], strict=True):
        run = {"channel": channel, "points": points, "words": 1e5, "errors": 100}
        rows = sumrank.simulate(decoder.code, decoder=decoder, **run)
        rate, low, high = np.array([[row[key] for row in rows] for key in ("rate", "low", "high")])
        axes.errorbar(points, rate, [rate - low, high - rate], fmt=style, label=label)
    axes.set(title=f"channel {channel}", xlabel=meaning, xticks=points, yscale="log")
    axes.grid(alpha=0.3)
panels[0].set(ylabel="word error rate")
panels[0].legend(loc="lower right")
plt.rcParams["svg.fonttype"] = "none"  # Text stays text.
figure.savefig("own-code.svg")
