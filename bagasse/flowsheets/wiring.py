"""Join one unit's outlet to another's inlet."""

from pyomo.network import Arc

from bagasse.modelling.assembly import Assembly


def join(assembly: Assembly, source: str, outlet: str, target: str, inlet: str | None) -> None:
    """Lead the stream `outlet` of the unit `source` to the stream `inlet` of the unit `target`, and list it.

    Without an inlet, the stream leaves the plant, and `target` says where it goes.
    """
    stream = assembly.blocks[source].component(outlet)
    assembly.streams.append((source, target, stream))
    if inlet:
        arc = Arc(source=stream.port, destination=assembly.blocks[target].component(inlet).port)
        assembly.blocks[source].add_component(f"{outlet}_arc", arc)
