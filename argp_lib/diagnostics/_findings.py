"""For each statistic of `check_fit`: what fails, what that does to the results, what to try."""

_DRIFT = (
    "A drift passes for a heavy tail and a long memory, and the past is a poor guide to today. "
    "Divide by a measure of size, fit a steady part, or use the adaptive reserve."
)

_ABOVE = {
    "size distance": (
        "the excesses do not follow a GPD. That distorts ξ, and every quantile with it. Raise the "
        "threshold, and see whether the values are rounded."
    ),
    "block maxima": (
        "the largest values are larger than the model expects. Return levels and high reserves "
        "come out too low. Raise the threshold, and check those values for errors."
    ),
    "top excesses": (
        "the top 5% of the excesses reach further than the fitted GPD says. That pulls return "
        "levels down. Raise the threshold, and check the largest values for errors."
    ),
    "long waits": (
        "high values leave longer waits than the model allows. It understates how they "
        "bunch, so intervals are too short. Look for a start-up phase, seasons or a drift."
    ),
    "repeats": (
        "a high {step} is followed by another more often than the model says. Reserves after a "
        "high {step} come out too low. Raise the threshold, and compare with extremal_index."
    ),
    "fading": (
        "the memory fades with the lag in another way than the model's. Forecasts over several "
        "{step}s suffer most. Try the other variant, and look for a weekly rhythm."
    ),
    "memory of sizes": (
        "large excesses follow large ones more than the model can say, as when calm and wild "
        "periods take turns. Reserves are too low in the wild ones. Divide by a running scale, or "
        "use the adaptive reserve."
    ),
    "lack of a curve": (
        "far fewer steps follow a build-up curve than β and γ imply. These two then only summarise "
        "the dependence, and forecasts from them are too sharp. Backtest before you use them."
    ),
    "falls": (
        "the series falls more often than the model, which climbs slowly and drops at once. Its "
        "forecasts expect climbs that do not come. If most changes are falls, fit it backwards in "
        "time; if about half are, do not read β as a build-up."
    ),
    "drift of days": f"the level changes over time. {_DRIFT}",
    "drift of sizes": f"the excesses change in size over time. {_DRIFT}",
    "cycle": (
        "the level swings in a cycle of about {period:.3g} {step}s. The model takes that for "
        "chance, so it is too low at the peaks and too high in between. Divide the cycle out, and "
        "fit again."
    ),
}
_BELOW = {
    "block maxima": (
        "the largest values are smaller than the model expects. Return levels and high reserves "
        "come out too high. Raise the threshold."
    ),
    "top excesses": (
        "the top 5% of the excesses lie closer together than the fitted GPD says. That pushes "
        "return levels up. Raise the threshold."
    ),
    "long waits": (
        "high values come more evenly than in the model. It overstates their clusters, which pulls "
        "return levels down. Raise the threshold, and compare with extremal_index."
    ),
    "repeats": (
        "a high {step} is followed by another less often than the model says. It overstates the "
        "clusters, which pulls return levels down. Raise the threshold, and compare with "
        "extremal_index."
    ),
    "falls": (
        "the series rises more often than the model does. Its forecasts miss some of the climbs. "
        "Look for a trend, or for values that were smoothed or added up."
    ),
}


def finding(statistic: str, is_above: bool, step: str, period: float) -> str:
    """`is_above`: the data's statistic lies above those of the simulated paths."""
    return (_ABOVE if is_above else _BELOW)[statistic].format(step=step, period=period)


def consequence(drifts: bool) -> str:
    """Which answers a rejection spoils, and which it does not."""
    proviso = "; it checks for itself whether the peaks drift" if drifts else ""
    return (
        "This spoils what rests on the process: the fit's own return levels and intervals, and the "
        "dynamic reserve. It does not spoil the adaptive reserve, which backtest judges, or "
        f"al.return_levels(data), which needs no process{proviso}."
    )
