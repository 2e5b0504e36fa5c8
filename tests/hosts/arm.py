"""Does what arm.c does. It prints that answer, and the nanoseconds of a step and of `reg`."""

import struct
import time
import timeit

import cpu

STEPS = 200_000
LOOP = [0xE0200680, 0xE02008A0, 0xE0200280, 0xE20020FC, 0xE7913002]
LOOP += [0xE0833000, 0xE7813002, 0xE0244093, 0xE2555001, 0xEAFFFFF5]


def main() -> None:
    """Loads the loop, and steps it."""
    arm = cpu.Arm()
    arm.write_memory(0, struct.pack("<10I", *LOOP))
    arm.write_registers(0, [2463534242, 4096])

    # The first step also decodes the program.
    cpu.step(arm)
    start = time.perf_counter_ns()
    for _ in range(1, STEPS):
        cpu.step(arm)
    stepping = (time.perf_counter_ns() - start) / (STEPS - 1)
    reading = timeit.timeit(lambda: cpu.reg(0, arm), number=STEPS) * 1e9 / STEPS

    total = 0
    for register in arm.read_registers(0, 16):
        total = (31 * total + register) % 1_000_000_007
    print(total, stepping, reading)


if __name__ == "__main__":
    main()
