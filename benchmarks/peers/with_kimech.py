"""The benchmark's four-bar in kimech: one position with its rates, and one plot."""

import math
import sys

from kimech import KinematicDriver, Mechanism, solve
from kimech.visualization import plot
from matplotlib import pyplot

four_bar = Mechanism("four-bar")
links = [four_bar.ground, *map(four_bar.add_link, ("crank", "coupler", "rocker"))]
lengths, names = (-120, 30, 120, 60), "DABCD"
tails = [link.add_point(names[n], (120.0 * (n == 0), 0.0)) for n, link in enumerate(links)]
heads = [link.add_point(names[n + 1], (max(lengths[n], 0.0), 0.0)) for n, link in enumerate(links)]
pins = [four_bar.revolute(heads[n], tails[(n + 1) % 4]) for n in range(4)]
driver = KinematicDriver(pins[0], position=math.radians(60), velocity=-100 * math.tau / 60, acceleration=0.0)
guess = dict(zip(links[1:], [(0, 0, 1.05), (15, 26, 0.28), (130, 59, -1.75)], strict=True))
plot(solve(four_bar, drivers=driver, initial_guess=guess)[0])
pyplot.savefig(sys.argv[1])
