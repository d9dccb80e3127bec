"""The finding that names the largest losses, of one result or of a log."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from bagasse.flowsheets import accounts
from bagasse.messages import N_, Level, Measure, Message, Sentences, Template
from bagasse.modelling.kinds import FLOW, PERCENT
from bagasse.reports.findings.fields import Label
from bagasse.terms.labels import loss_label

_LEAST_LOSS = 0.05  # %; a smaller loss would be written as 0.0

_LARGEST_LOSS = Template(
    "largest-loss",
    Level.INFO,
    N_("On {basis}, the largest loss is the {loss}, {share:.1f}. {more}"),
)
_LOSS_AS_FUEL = Template("loss-as-fuel", Level.INFO, N_("That is the heat of {fuel:3} of fuel."))
_SECOND_LOSS = Template("second-largest-loss", Level.INFO, N_("Next comes the {loss}, {share:.1f}."))
_SECOND_AND_THIRD_LOSS = Template(
    "second-and-third-largest-loss",
    Level.INFO,
    N_("Next come the {second}, {second_share:.1f}, and the {third}, {third_share:.1f}."),
)


class _Loss(NamedTuple):
    """One line of the heat account."""

    label: Label
    share: Measure


def largest_losses(values: Mapping[str, float], basis: str, fuel_flow: float | None = None) -> list[Message]:
    """Name the three largest losses among `values`, in one finding. There is no finding if there is no loss.

    `basis` is "lhv" or "hhv". With a `fuel_flow`, the largest loss is also given as a flow of fuel.
    """
    losses = _ranked_losses(values, basis)
    if not losses:
        return []
    largest, *others = losses
    more = []
    if fuel_flow is not None:
        wasted_fuel = largest.share.value / 100 * fuel_flow
        more.append(_LOSS_AS_FUEL(fuel=Measure(wasted_fuel, FLOW)))
    if others:
        more.append(_next_losses(others))
    return [_LARGEST_LOSS(basis=basis.upper(), loss=largest.label, share=largest.share, more=Sentences(more))]


def _ranked_losses(values: Mapping[str, float], basis: str) -> list[_Loss]:
    """List the losses that are worth naming, with the largest first."""
    losses = []
    for line in accounts.LOSSES[basis]:
        share = values.get(f"loss.{basis}.{line}", 0.0)
        if share > _LEAST_LOSS:
            losses.append(_Loss(Label(loss_label(line)), Measure(share, PERCENT)))
    return sorted(losses, key=lambda loss: loss.share.value, reverse=True)


def _next_losses(losses: Sequence[_Loss]) -> Message:
    """Name the first two of the losses that follow the largest."""
    second = losses[0]
    if len(losses) == 1:
        return _SECOND_LOSS(loss=second.label, share=second.share)
    third = losses[1]
    return _SECOND_AND_THIRD_LOSS(
        second=second.label, second_share=second.share, third=third.label, third_share=third.share
    )
