"""Units: equations, assumptions and sources.

Every unit is at steady state, and has a `mass_balance`, an `energy_balance` and an `exergy_balance`. The reference
state is 25 °C and 101.325 kPa. Heat that a unit loses ends at 25 °C. So the exergy of that heat counts as destroyed
in the unit.

The balances keep the gas at the ambient pressure everywhere. The draught losses are calculated after the balances.
"IF97" means the international steam tables, IAPWS-IF97.

This page names each source by its authors:

- Sosa-Arnao and Nebra, "First and second law to analyze the performance of bagasse boilers", 2011.
- Cortes-Rodríguez, Nebra and Sosa-Arnao, "Efficiency analysis of sugarcane bagasse boilers through the first and
  second law of thermodynamics", 2013.
- Barroso, Barreras, Amaveda and Lozano, "On the optimization of boiler efficiency using bagasse as fuel".
- Wienese, "Boilers, boiler fuel and boiler efficiency", 2001.
- "The steam conditions study" is a study of bagasse boilers "from low to high pressure". Our copy gives no title or
  authors.
"""

from bagasse.modelling.registry import UNIT_TYPES
from bagasse.models import air_heater, dryer, economizer

UNIT_TYPES.update(economizer=economizer.TYPE, air_heater=air_heater.TYPE, dryer=dryer.TYPE)
