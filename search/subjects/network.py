"""A small neural network, which weighs the kinds of evidence for a subject against each other."""

from typing import Any, NamedTuple

import numpy as np
from scipy import optimize, special

from core.arrays import Floats, Mask

HIDDEN = 16
DECAY = 2.0
STEPS = 200


class Network(NamedTuple):
    centre: Floats
    scale: Floats
    first: Floats  # From the inputs and a constant, to the hidden layer.
    second: Floats  # From all of those, to the output.

    def predict(self, rows: Floats) -> Floats:
        return special.expit(_forward(self._inputs(rows), self.first, self.second)[1])

    def _inputs(self, rows: Floats) -> Floats:
        scaled = (rows - self.centre) / self.scale
        return np.column_stack([scaled, np.ones(len(rows))]).astype(np.float32)


def _forward(inputs: Floats, first: Floats, second: Floats) -> tuple[Floats, Floats]:
    hidden = np.tanh(inputs @ first)
    return hidden, hidden @ second[:HIDDEN] + inputs @ second[HIDDEN:]


def fit_network(rows: Floats, are_right: Mask) -> Network:
    width = rows.shape[1] + 1
    untrained = Network(rows.mean(axis=0), rows.std(axis=0) + 1e-3, np.zeros(0), np.zeros(0))
    inputs, targets = untrained._inputs(rows), are_right.astype(np.float32)

    def layers(flat: Floats) -> tuple[Any, Any]:
        first, second = np.split(flat.astype(np.float32), [width * HIDDEN])
        return first.reshape(width, HIDDEN), second

    def loss(flat: Floats) -> tuple[float, Floats]:
        first, second = layers(flat)
        hidden, logits = _forward(inputs, first, second)
        errors = special.expit(logits) - targets
        back = (1 - hidden * hidden) * errors[:, np.newaxis] * second[:HIDDEN]
        slope = np.concatenate([(inputs.T @ back).ravel(), errors @ hidden, errors @ inputs])
        total = np.sum(np.logaddexp(0, logits) - targets * logits, dtype=np.float64)
        return float(total + DECAY * flat @ flat), slope + 2 * DECAY * flat

    # Seeded, so that training twice gives one model.
    start = np.random.default_rng(1).normal(0, 0.1, width * HIDDEN + HIDDEN + width)
    best = optimize.minimize(loss, start, jac=True, method="L-BFGS-B", options={"maxiter": STEPS})
    return Network(untrained.centre, untrained.scale, *layers(best.x))
