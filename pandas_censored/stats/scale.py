"""The scale on which a model is fitted."""

from dataclasses import dataclass

import numpy as np

from pandas_censored.stats.arrays import Floats, Ints

_EVERY_GROUP = slice(None)


@dataclass(frozen=True)
class Scale:
    """Differences from each group's origin, or logs of ratios to it.

    Both keep their digits under a large common offset and do not depend on the unit.
    """

    origin: Floats
    log: bool

    def forward(self, values: Floats | float, groups: Ints | slice = _EVERY_GROUP) -> Floats:
        if not self.log:
            return values - self.origin[groups]
        ratio = values / self.origin[groups]
        return np.log(ratio, out=ratio)

    def forward_bound(self, bounds: Floats | float, groups: Ints | slice = _EVERY_GROUP) -> Floats:
        """As ``forward``, but on logs a bound at or below zero becomes -inf."""
        return self.forward(np.maximum(bounds, 0.0) if self.log else bounds, groups)

    def backward(self, values: Floats, groups: Ints | slice = _EVERY_GROUP) -> Floats:
        return self.origin[groups] * np.exp(values) if self.log else self.origin[groups] + values
