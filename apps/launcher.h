/* Keeps standard error out of a report on standard output. Open MPI 5's launcher holds back an
 * unfinished line of either stream, and joins it to whatever that rank sends next on either. */
#pragma once

/* Before anything is printed: standard error then goes out in whole lines. */
void launcher_send_whole_lines(void);

/* Waits, for a second at most, until the launcher has taken what standard error holds. */
void launcher_await_errors(void);
