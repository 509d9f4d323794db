"""Physical constants. Those of the sea are as Holtrop and Mennen (1982) take them."""

GRAVITY = 9.81  # m/s2
SEA_WATER = 1.025  # t/m3
VISCOSITY = 1.1883e-6  # m2/s, sea water at 15 C
KNOT = 1852 / 3600  # m/s
