"""Properties: the properties of water, gas and fuel, as functions that take numbers or Pyomo expressions.

| Property | Model | Range |
|---|---|---|
| Water and steam | IAPWS-IF97, regions 1, 2 and 4 | to 16 MPa and 800 °C |
| Gas and air | An ideal mixture of N₂, O₂, CO₂, H₂O, SO₂, CO and Ar, without dissociation | from 200 K |
| Viscosity and conductivity | Fitted to CoolProp, within 1 % for each gas and 5 % for water and steam | to 1,600 K |
| Gas radiation | The weighted sum of grey gases of Bordbar et al., from RadLib's tables | H₂O/CO₂ from 0.01 to 4 |
| Gas exergy | Szargut's standard chemical exergies, with the mixing term R·T₀·Σ n·ln x | |
| Fuel exergy | β·(LHV + λ·moisture) + 9683·sulfur + the exergy of the moisture | |
| Acid dew point | Verhoff and Banchero's formula. `stack.so3_conversion` is the share of SO₂ that becomes SO₃. | |

**Assumptions.** The gas does not condense. The latent heat λ is 2,442 kJ/kg. Unburnt carbon is taken as graphite.

β is Szargut's ratio of a fuel's exergy to its heating value. The program normally uses his formula for wood. It uses
his formula for coal if the fuel has less than 0.667 kg of oxygen per kg of carbon. For a fuel gas, β is 1.04.

The specific heats of dry fuel, moisture and ash are constant, typical values. The specific heat of ash is about 11 %
too low at 300 °C, and the error grows at higher temperatures. The specific heat of dry fuel is a default that you can
change. This default lies among the values for wood, and was not measured on bagasse.

**Source.** The heat capacities come from McBride, Gordon and Reno (NASA TM-4513), through Cantera's tables. The
chemical exergies come from Szargut (1988), through TESPy's tables. β for wood comes from Cortes-Rodríguez et al.
"""
