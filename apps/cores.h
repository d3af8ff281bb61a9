/* Shares the cores with other programs.
 *
 * A thread that waits for its team spins, which is fastest on a quiet machine and ruinous on a busy
 * one, where it takes the core from the very thread that it waits for. No length of spin suits
 * both. So we watch how long our threads stand in line for a core, and while they do, fewer threads
 * work through the same parts. The results stay the same to the last bit. */
#pragma once

/* From now on, the parallel loops that this thread starts follow the load; unless
 * OMP_WAIT_POLICY is "active", by which a user claims the cores. */
void cores_share(void);

/* The rule itself, apart from the clock and the system. {0} is a fresh one. */
typedef struct {
    int benched;     /* threads that were asked for and sit out */
    double patience; /* the seconds of calm after which more of them are tried again */
    double calm;     /* the seconds since threads last stood in line, or joined */
} Bench;

/* How many of `asked` threads are to run, after `seconds` in which on average `in_line` of them
 * were ready and had no core. */
int cores_choose_team(Bench *bench, int asked, double seconds, double in_line);
