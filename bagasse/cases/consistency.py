"""Find the values of a case that contradict each other, before anything is solved."""

from collections.abc import Mapping

from bagasse.cases import fuels
from bagasse.cases.definition import Definition
from bagasse.cases.values import Entry
from bagasse.errors import refuse
from bagasse.flowsheets import dispatch
from bagasse.messages import N_, AllOf, Level, Measure, Message, Name, Template
from bagasse.messages.fields import names_in
from bagasse.modelling import kinds

_REFUSE_TOLERANCE = 2.0  # points by which the shares of the refuse may miss 100 %
_HIGHEST_EXHAUST = 0.9  # share of the process's pressure, above which a condensing exhaust is a slip

_REFUSE_SHARES_NOT_100 = Template(
    "refuse-shares-not-100",
    Level.INPUT,
    N_("The shares of the refuse ({shares:key}) sum to {total:6}. Make them sum to 100 %."),
)
_BLEND_SHARES_OVER_100 = Template(
    "blend-shares-over-100",
    Level.INPUT,
    N_("The shares of the fuels ({shares:key}) sum to {total:6}. Keep their sum within 100 %."),
)
_SEVERAL_HEATING_VALUES = Template(
    "several-heating-values",
    Level.INPUT,
    N_("The heating value is given in more than one way, by {alternatives:key}. Keep only one of these values."),
)
_LHV_ABOVE_HHV = Template(
    "lhv-above-hhv",
    Level.INPUT,
    N_(
        "The net heating value ({lhv:key}) is above the gross value ({hhv:key}). "
        "Swap the two values, or check their units."
    ),
)
_QUALITY_OF_UNSATURATED_STEAM = Template(
    "quality-of-unsaturated-steam",
    Level.INPUT,
    N_(
        "A {steam.quality} below 100 % is for wet steam, which is at its boiling point. "
        'Write temperature = "saturated" for the steam, or remove the quality.'
    ),
)
_EXHAUST_NEAR_PROCESS = Template(
    "exhaust-near-process-pressure",
    Level.INPUT,
    N_(
        "The {exhaust} is just below the {process}. That is too low to feed the process, and too high for a "
        "condenser. For a back-pressure turbine, leave out {exhaust:key}."
    ),
)


def check(case: Definition) -> None:
    """Refuse a case whose values contradict each other."""
    refuse(clashes(case))


def clashes(case: Definition) -> list[Message]:
    """List the contradictions among a case's values, each with its line in the file."""
    faults = _refuse_share_faults(case)
    faults += _blend_share_faults(case)
    faults += _wet_steam_faults(case)
    faults += _exhaust_faults(case)
    for table in case.layout.fuels:
        faults += _heating_value_faults(case, table)
    return [fault.at_lines(line_of(case.entries, fault)) for fault in faults]


def line_of(entries: Mapping[str, Entry], message: Message) -> int:
    """Return the line of the file to which a message points, or 0 if it points to none.

    That is the last line among the entries that the message names. If it names no entry, it is the
    first line of the table that the message is about.
    """
    named_lines = [entries[name].line for name in message.names if name in entries]
    if named_lines:
        return max(named_lines)
    table_lines = [entry.line for name, entry in entries.items() if name.rpartition(".")[0] in message.tables]
    return min(table_lines, default=0)


def with_lines(case: Definition, message: Message) -> Message:
    """Add line numbers to a message that says too many values are given. Its field `alternatives` names the values."""
    clashing = names_in([message.fields.get("alternatives")])
    lines = [case.entries[name].line for name in clashing if name in case.entries]
    return message.at_lines(*message.lines, *lines)


def _refuse_share_faults(case: Definition) -> list[Message]:
    """Check that the shares of the places where ash is collected sum to 100 %, unless a share is free."""
    shares = [f"{table}.share" for table in case.layout.family("refuse")]
    if not shares or not case.spec.free.isdisjoint(shares):
        return []
    total = sum(case.numbers.get(name, 100) for name in shares)  # a place with no share takes all the refuse
    if abs(total - 100) <= _REFUSE_TOLERANCE:
        return []
    share_names = AllOf(Name(name) for name in shares)
    return [_REFUSE_SHARES_NOT_100(shares=share_names, total=Measure(total, kinds.PERCENT))]


def _blend_share_faults(case: Definition) -> list[Message]:
    """Check that the given shares of a blend's fuels do not pass 100 %, by mass or by heat."""
    faults = []
    for key in ("share", "heat_share"):
        shares = [f"{table}.{key}" for table in case.layout.blend if f"{table}.{key}" in case.numbers]
        total = sum(case.numbers[name] for name in shares)
        if total > 100 + fuels.BLEND_TOLERANCE:
            share_names = AllOf(Name(name) for name in shares)
            faults.append(_BLEND_SHARES_OVER_100(shares=share_names, total=Measure(total, kinds.PERCENT)))
    return faults


def _wet_steam_faults(case: Definition) -> list[Message]:
    """Check that steam which is not wholly dry is given as saturated."""
    is_wet = case.numbers.get("steam.quality", 100) < 100
    if is_wet and case.words.get("steam.temperature") != "saturated":
        return [_QUALITY_OF_UNSATURATED_STEAM()]
    return []


def _exhaust_faults(case: Definition) -> list[Message]:
    """Check that a condensing turbine exhausts well below the pressure of the process."""
    exhaust_name, process_name = dispatch.PRESSURES
    exhaust = case.numbers.get(exhaust_name)
    process = case.numbers.get(process_name)
    if exhaust and process and case.spec.condensing and exhaust > _HIGHEST_EXHAUST * process:
        return [_EXHAUST_NEAR_PROCESS(exhaust=Name(exhaust_name), process=Name(process_name))]
    return []


def _heating_value_faults(case: Definition, table: str) -> list[Message]:
    """Check that a fuel's heating value is given in one way only.

    Two pairs are allowed. The LHV may stand beside the HHV. A heating value may stand beside a
    correlation if the moisture or the ash is free, because the pair then determines the free value.
    """
    lhv = f"{table}.lhv"
    hhv = f"{table}.hhv"
    correlation = f"{table}.correlation"
    ways = (lhv, hhv, f"{table}.dry_hhv", correlation)
    given = [name for name in ways if name in case.entries and name not in case.spec.free]
    if len(given) < 2:
        return []

    if given == [lhv, hhv]:
        if case.numbers[lhv] > case.numbers[hhv]:
            return [_LHV_ABOVE_HHV(lhv=Name(lhv), hhv=Name(hhv))]
        return []
    is_state_free = f"{table}.moisture" in case.spec.free or f"{table}.ash" in case.spec.free
    if len(given) == 2 and correlation in given and is_state_free:
        return []
    return [_SEVERAL_HEATING_VALUES(alternatives=AllOf(Name(name) for name in given))]
