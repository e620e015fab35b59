"""The benchmark's four-bar in pylinkage: one position with its rates, and one plot."""

import math
import sys

from pylinkage import Crank, Ground, Linkage, RRRDyad


def four_bar(steps):
    a, d = Ground(0.0, 0.0, name="A"), Ground(120.0, 0.0, name="D")
    crank = Crank(
        anchor=a, radius=30.0, angular_velocity=math.tau / steps, initial_angle=math.radians(60), name="B"
    )
    rocker = RRRDyad(
        anchor1=crank.output, anchor2=d, distance1=120.0, distance2=60.0, x=130.0, y=59.0, name="C"
    )
    linkage = Linkage([a, d, crank, rocker])
    linkage.set_input_velocity(crank, omega=-100 * math.tau / 60)
    return linkage


def plot(path):
    from matplotlib import pyplot
    from pylinkage.visualizer import plot_static_linkage

    linkage = four_bar(1)
    loci = [positions for positions, _, _ in linkage.step_with_derivatives(iterations=1)]
    figure, axes = pyplot.subplots()
    plot_static_linkage(linkage, axes, loci)
    figure.savefig(path)
    pyplot.close(figure)


if __name__ == "__main__":
    plot(sys.argv[1])
