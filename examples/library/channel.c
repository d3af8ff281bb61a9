/* Solves for Poiseuille flow with libstokes, on one process or, with -DWITH_MPI, on any ranks.
 *
 * The finite elements are Q2-Q1 on the unit square, whose matrices are products of one-dimensional
 * ones. The flow enters on the left and leaves freely on the right. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <stokes.h>
#ifdef WITH_MPI
#include <mpi.h>
#endif

enum {
    CELLS = 32,
    NODES = 2 * CELLS + 1, /* along a side */
    VERTICES = CELLS + 1,
    VELOCITIES = 2 * NODES * NODES,
    PRESSURES = VERTICES * VERTICES,
    ROW_MAX = 50,
};

/* In one dimension, with the quadratic shapes N and the linear ones L. */
static double stiffness[NODES][NODES], mass[NODES][NODES];      /* N' N' and N N */
static double slope[VERTICES][NODES], overlap[VERTICES][NODES]; /* L N' and L N */

static void integrate_in_one_dimension(void) {
    static const double STIFFNESS[3][3] = {{7, -8, 1}, {-8, 16, -8}, {1, -8, 7}};
    static const double MASS[3][3] = {{4, 2, -1}, {2, 16, 2}, {-1, 2, 4}};
    static const double SLOPE[2][3] = {{-5, 4, 1}, {-1, -4, 5}};
    static const double OVERLAP[2][3] = {{1, 2, 0}, {0, 2, 1}};
    const double h = 1.0 / CELLS;
    for (int cell = 0; cell < CELLS; cell++)
        for (int j = 0; j < 3; j++) {
            for (int i = 0; i < 3; i++) {
                stiffness[2 * cell + i][2 * cell + j] += STIFFNESS[i][j] / (3 * h);
                mass[2 * cell + i][2 * cell + j] += MASS[i][j] * h / 30;
            }
            for (int i = 0; i < 2; i++) {
                slope[cell + i][2 * cell + j] += SLOPE[i][j] / 6;
                overlap[cell + i][2 * cell + j] += OVERLAP[i][j] * h / 6;
            }
        }
}

typedef struct {
    int start[VELOCITIES + 1], column[VELOCITIES * ROW_MAX], count;
    double value[VELOCITIES * ROW_MAX];
} Rows;

static void add(Rows *rows, int column, double value) {
    rows->column[rows->count] = column;
    rows->value[rows->count++] = value;
}

static double exact_velocity(int row) {
    int line = row / 2 / NODES;
    double y = line / (NODES - 1.0);
    return row % 2 == 0 ? 4 * y * (1 - y) : 0;
}

/* Returns the row's right-hand side. A boundary row is a unit row, and its column stays. */
static double add_row_of_a(Rows *a, int row) {
    int x = row / 2 % NODES, y = row / 2 / NODES;
    if (x == 0 || y == 0 || y == NODES - 1) {
        add(a, row, 1);
        return exact_velocity(row);
    }
    for (int j = y < 2 ? 0 : y - 2; j <= y + 2 && j < NODES; j++)
        for (int i = x < 2 ? 0 : x - 2; i <= x + 2 && i < NODES; i++)
            add(a, 2 * (j * NODES + i) + row % 2,
                stiffness[x][i] * mass[y][j] + mass[x][i] * stiffness[y][j]);
    return 0;
}

static void add_row_of_b(Rows *b, int row) {
    int x = row % VERTICES, y = row / VERTICES;
    for (int j = y ? 2 * y - 2 : 0; j <= 2 * y + 2 && j < NODES; j++)
        for (int i = x ? 2 * x - 2 : 0; i <= 2 * x + 2 && i < NODES; i++) {
            add(b, 2 * (j * NODES + i), -slope[x][i] * overlap[y][j]);
            add(b, 2 * (j * NODES + i) + 1, -overlap[x][i] * slope[y][j]);
        }
}

static int solve(stokes_solver *solver, int rank, int ranks) {
    static Rows a, b;
    static double f[VELOCITIES], u[VELOCITIES], p[PRESSURES];
    int first_u = 2 * (NODES * NODES * rank / ranks), first_p = PRESSURES * rank / ranks;
    int rows_u = 2 * (NODES * NODES * (rank + 1) / ranks) - first_u;
    int rows_p = PRESSURES * (rank + 1) / ranks - first_p;
    integrate_in_one_dimension();
    for (int i = 0; i < rows_u; i++) {
        f[i] = add_row_of_a(&a, first_u + i);
        a.start[i + 1] = a.count;
    }
    for (int i = 0; i < rows_p; i++) {
        add_row_of_b(&b, first_p + i);
        b.start[i + 1] = b.count;
    }

    const stokes_matrix matrices[] = {
        {"A", rows_u, VELOCITIES, sizeof(int), sizeof(int), a.start, a.column, a.value, 0},
        {"B", rows_p, VELOCITIES, sizeof(int), sizeof(int), b.start, b.column, b.value, 0},
    };
    if (stokes_set_option(solver, "rtol", "1e-11") || stokes_setup(solver, 2, matrices, 2) ||
        stokes_solve(solver, f, NULL, u, p, 0)) {
        fprintf(stderr, "%s\n", stokes_message(solver));
        return EXIT_FAILURE;
    }

    if (rank == 0)
        printf("%.0f iterations; the pressure at the inlet is %.6f\n",
               stokes_statistic(solver, "iterations"), p[0]);
    for (int i = 0; i < rows_u; i++)
        if (fabs(u[i] - exact_velocity(first_u + i)) > 1e-8) {
            fprintf(stderr, "velocity %d is not that of Poiseuille flow\n", first_u + i);
            return EXIT_FAILURE;
        }
    return EXIT_SUCCESS;
}

int main(void) {
    int rank = 0, ranks = 1;
    stokes_solver *solver = stokes_create();
#ifdef WITH_MPI
    int threading;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &threading);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    if (stokes_set_communicator(solver, MPI_Comm_c2f(MPI_COMM_WORLD))) {
        fprintf(stderr, "%s\n", stokes_message(solver));
        MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    }
#endif
    int status = solve(solver, rank, ranks);
    stokes_destroy(solver);
#ifdef WITH_MPI
    MPI_Finalize();
#endif
    return status;
}
