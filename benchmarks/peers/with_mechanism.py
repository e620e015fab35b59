"""The benchmark's four-bar in mechanism: one position with its rates, and one plot."""

import sys

import numpy as np
from mechanism import Mechanism, Vector, get_joints

a, b, c, d = get_joints("A B C D")
crank, coupler = Vector((a, b), r=30), Vector((b, c), r=120)
frame, rocker = Vector((a, d), r=120, theta=0, style="ground"), Vector((d, c), r=60)
four_bar = Mechanism(
    vectors=(crank, coupler, frame, rocker),
    origin=a,
    loops=lambda unknown, given: crank(given) + coupler(unknown[0]) - frame() - rocker(unknown[1]),
    pos=np.radians(60),
    vel=-100 * np.pi / 30,
    acc=0,
    guess=(np.radians([15, 80]), np.ones(2), np.ones(2)),
)
four_bar.calculate()
figure, _ = four_bar.plot(velocity=True, acceleration=True)
figure.savefig(sys.argv[1])
