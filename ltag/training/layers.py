"""What the networks in training have in common: batches, recurrent layers and the loop."""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from typing import TypeVar

import torch
from torch import Tensor, nn

from ltag.models.archive import rounded
from ltag.models.layers import Weights
from ltag.training.course import Report

Example = TypeVar("Example")

_SMALLEST_BATCH, _FEWEST_BATCHES = 60, 16


class TwoWay(nn.Module):
    """An LSTM in each direction. Padding never reaches a word, and no packing slows it down."""

    def __init__(self, inputs: int, size: int) -> None:
        super().__init__()
        self.ahead = nn.LSTM(inputs, size, batch_first=True)
        self.back = nn.LSTM(inputs, size, batch_first=True)

    def forward(self, inputs: Tensor, lengths: Tensor) -> Tensor:
        places = torch.arange(inputs.shape[1])
        mirror = torch.where(places < lengths[:, None], lengths[:, None] - 1 - places, places)
        rows = torch.arange(len(inputs))[:, None]
        back = self.back(inputs[rows, mirror])[0][rows, mirror]
        return torch.cat([self.ahead(inputs)[0], back], -1)


def padded(rows: Sequence[Tensor], value: int = 0) -> Tensor:
    """Rows of different lengths as one tensor."""
    return nn.utils.rnn.pad_sequence(list(rows), batch_first=True, padding_value=value)


def bags(rows: Sequence[Sequence[int]]) -> Tensor:
    """Lists of numbers as a matrix, filled up with zeros."""
    width = max([1, *map(len, rows)])
    return torch.tensor([[*row, *[0] * (width - len(row))] for row in rows])


def batches(
    examples: Sequence[Example], length: Callable[[Example], int], size: int, dice: random.Random
) -> list[list[Example]]:
    """Batches of about `size` words in random order, each of examples of about one length.

    Few examples get smaller batches, or there would be too few steps to learn anything.
    """
    size = min(size, max(_SMALLEST_BATCH, sum(map(length, examples)) // _FEWEST_BATCHES))
    found: list[list[Example]] = []
    room = 0
    for example in sorted(examples, key=lambda example: length(example) + 3 * dice.random()):
        if room <= 0:
            found.append([])
            room = size
        found[-1].append(example)
        room -= length(example)
    dice.shuffle(found)
    return found


def fit(
    optimiser: torch.optim.Optimizer,
    steps: Sequence[Example],
    loss_of: Callable[[Example], Tensor],
    report: Report,
) -> None:
    """Take a step for each batch, at a rate that rises quickly and then falls to nothing."""
    rise, reports = 1 + len(steps) // 30, 1 + len(steps) // 10
    schedule = torch.optim.lr_scheduler.LambdaLR(
        optimiser, lambda step: min((step + 1) / rise, 1.0, 1.5 * (1 - step / (len(steps) + 1)))
    )
    parameters = [parameter for group in optimiser.param_groups for parameter in group["params"]]
    total = 0.0
    for number, batch in enumerate(steps, 1):
        loss = loss_of(batch)
        optimiser.zero_grad()
        torch.autograd.backward(loss)
        nn.utils.clip_grad_norm_(parameters, 3.0)
        optimiser.step()
        schedule.step()
        total += loss.item()
        if number % reports == 0:
            report(f"step {number} of {len(steps)}, loss {total / reports:.3f}")
            total = 0.0


def fast_arithmetic() -> torch.autocast:
    """Half precision for products, where the processor has it."""
    native = torch.cpu._is_avx512_bf16_supported()
    return torch.autocast("cpu", torch.bfloat16, enabled=native)


def weights_of(module: nn.Module) -> Weights:
    """A copy of the weights, rounded as a model file will round them."""
    return {name: rounded(weight.numpy()) for name, weight in module.state_dict().items()}
