"""How a message speaks of a group of alternative inputs, and which inputs it offers first."""

from bagasse.messages import N_, Term

SUBJECTS = {  # what each group of alternatives says about the boiler
    "air.amount": Term(N_("amount of air")),
    "air.humidity": Term(N_("humidity of the air")),
    "air.pressure": Term(N_("pressure of the air")),
    "blowdown.amount": Term(N_("amount of blowdown")),
    "combustion.co": Term(N_("amount of CO")),
    "combustion.unburnt": Term(N_("amount of unburnt carbon")),
    "drives.amount": Term(N_("demand of the drives")),
    "feedwater.state": Term(N_("temperature of the feedwater")),
    "fuel.heat": Term(N_("heating value of the fuel")),
    "letdown.amount": Term(N_("split of the steam between the turbine and the let-down valve")),
    "mill.load": Term(N_("electricity that the mill uses")),
    "mill.yield": Term(N_("amount of bagasse that the cane gives")),
    "process.amount": Term(N_("demand of the process")),
    "stack.dust": Term(N_("amount of dust")),
    "stack.nox": Term(N_("amount of NOx")),
    "stack.reference": Term(N_("reference of the emissions")),
    "stack.so2": Term(N_("amount of SO₂")),
    "steam.amount": Term(N_("load of the boiler")),
    "steam.state": Term(N_("temperature of the steam")),
    "steam_generator.casing": Term(N_("radiation loss")),
    "steam_generator.head": Term(N_("pressure of the feedwater")),
}
USUALLY_KNOWN = (  # the inputs that a mill most often has, which are offered before their alternatives
    "stack.oxygen",
    "air.excess",
    "steam.flow",
    "fuel.flow",
    "steam.temperature",
    "steam.superheat",
    "stack.temperature",
    "process.demand",
    "drives.demand",
)
