/* Does what (bench-arm 200000) of tests/programs/arm.lisp does, a step at a time. It prints that
   answer, and then the nanoseconds of a step. */
#define _POSIX_C_SOURCE 199309L
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "cpu.h"

enum { STEPS = 200000 };

static const uint32_t LOOP[] = {0xE0200680, 0xE02008A0, 0xE0200280, 0xE20020FC, 0xE7913002,
                                0xE0833000, 0xE7813002, 0xE0244093, 0xE2555001, 0xEAFFFFF5};

static void check(int status) {
    if (status != CPU_OK) {
        fprintf(stderr, "%s\n", cpu_last_error());
        exit(1);
    }
}

static double nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double) now.tv_sec * 1e9 + (double) now.tv_nsec;
}

int main(void) {
    cpu_arm *arm = cpu_arm_new();
    uint8_t code[sizeof LOOP];
    uint32_t registers[16] = {2463534242u, 4096};
    uint64_t sum = 0;
    for (size_t at = 0; at < sizeof code; at++) code[at] = (uint8_t) (LOOP[at / 4] >> (at % 4 * 8));
    check(cpu_arm_memory_write(arm, 0, code, sizeof code));
    check(cpu_arm_registers_write(arm, 0, registers, 2));

    /* The first step also decodes the program. */
    check(cpu_step(arm));
    double start = nanoseconds();
    for (int step = 1; step < STEPS; step++) check(cpu_step(arm));
    double elapsed = nanoseconds() - start;

    check(cpu_arm_registers_read(arm, 0, registers, 16));
    for (int number = 0; number < 16; number++) sum = (31 * sum + registers[number]) % 1000000007;
    printf("%llu %.1f\n", (unsigned long long) sum, elapsed / (STEPS - 1));
    cpu_arm_free(arm);
    return 0;
}
