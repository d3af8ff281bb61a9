/* Cuts a mesh into parts with METIS.
 *
 * METIS is serial and slow on a whole mesh. So runs of vertices along a Hilbert curve become
 * clusters, each cell joins the cluster of its first vertex, and METIS cuts the small graph of
 * clusters. */
#include "mesh/spread/partition.h"

#include <metis.h>
#include <string.h>

#include "base/threads.h"
#include "mesh/reorder.h"
#include "mesh/spread/hilbert.h"

/* Smaller clusters would make the borders ragged. */
enum { CLUSTER_VERTICES_MIN = 8 };

/* The best of this many cuts is kept: a single try is now and then a quarter worse. */
enum { METIS_TRIES = 4 };

typedef struct {
    idx_t from, to, weight;
} Link;

typedef struct {
    const Mesh *mesh;
    int32_t *order, *place; /* the vertices along the curve, and the inverse */
    Buckets cells;          /* by the place of their first vertex */
    int32_t count, size;    /* how many clusters, of how many vertices */

    Pool *pool; /* of the links, which each thread finds from its clusters to later ones */
    Link *links[THREADS_MAX];
    int32_t link_count[THREADS_MAX];
} Clusters;

/* In METIS's form. */
typedef struct {
    idx_t *start, *neighbour, *link_weight, *weight;
} ClusterGraph;

static Range vertices_of(const Clusters *clusters, int32_t cluster) {
    int32_t begin = cluster * clusters->size;
    bool last = cluster == clusters->count - 1;
    return (Range){begin, last ? clusters->mesh->vertex_count : begin + clusters->size};
}

static Range cells_of(const Clusters *clusters, int32_t cluster) {
    Range vertices = vertices_of(clusters, cluster);
    return (Range){clusters->cells.start[vertices.begin], clusters->cells.start[vertices.end]};
}

static int32_t length_of(Range range) {
    return range.end - range.begin;
}

static Error *form_clusters(Pool *pool, const Mesh *mesh, int64_t wanted, Clusters *clusters) {
    int32_t vertices = mesh->vertex_count, size = (int32_t)(vertices / wanted) + 1;
    size = size > CLUSTER_VERTICES_MIN ? size : CLUSTER_VERTICES_MIN;
    *clusters = (Clusters){.mesh = mesh, .size = size, .pool = pool};
    clusters->count = vertices / size + (vertices % size > 0);
    NEW(pool, clusters->order, vertices);
    NEW(pool, clusters->place, vertices);
    TRY(hilbert_order(mesh->dim, mesh->coordinates, vertices, clusters->order));
#pragma omp parallel for if (vertices > MESH_THREADED_ITEMS)
    for (int32_t i = 0; i < vertices; i++)
        clusters->place[clusters->order[i]] = i;
    return mesh_cells_by_first_vertex(pool, mesh, clusters->place, &clusters->cells);
}

/* What one thread has found so far. */
typedef struct {
    Link *links;
    int32_t count;
    int32_t *latest;     /* one more than the index of the last link to each cluster */
    int32_t *counted_by; /* one more than the last cluster that used each vertex */
} LinkSearch;

/* A link weighs as much as the cells of one cluster use vertices of the other. */
static void link_cluster(const Clusters *clusters, int32_t from, LinkSearch *search) {
    const Mesh *mesh = clusters->mesh;
    const int32_t first = search->count, beyond = vertices_of(clusters, from).end;
    Range cells = cells_of(clusters, from);
    for (int32_t at = cells.begin; at < cells.end; at++) {
        if (at + MESH_LOOK_AHEAD < cells.end)
            __builtin_prefetch(mesh_cell(mesh, clusters->cells.item[at + MESH_LOOK_AHEAD]));
        for (int k = 0; k <= mesh->dim; k++) {
            int32_t place = clusters->place[mesh_cell(mesh, clusters->cells.item[at])[k]];
            if (place < beyond || search->counted_by[place] > from)
                continue;
            search->counted_by[place] = from + 1;
            int32_t to = place / clusters->size;
            if (search->latest[to] <= first) {
                search->links[search->count++] = (Link){from, to, 0};
                search->latest[to] = search->count;
            }
            search->links[search->latest[to] - 1].weight++;
        }
    }
}

static Error *find_links(void *context, int part, int parts) {
    SCRATCH(scratch);
    Clusters *clusters = context;
    LinkSearch search = {0};
    NEW_ZERO(scratch, search.latest, clusters->count);
    NEW_ZERO(scratch, search.counted_by, clusters->mesh->vertex_count);
    Range range = range_part(clusters->count, part, parts);
    for (int32_t from = range.begin; from < range.end; from++) {
        RESERVE(clusters->pool, search.links, (size_t)search.count + clusters->count);
        link_cluster(clusters, from, &search);
    }
    clusters->links[part] = search.links;
    clusters->link_count[part] = search.count;
    return NULL;
}

static void add_neighbour(ClusterGraph *graph, idx_t from, idx_t to, idx_t weight) {
    idx_t at = graph->start[from + 1]++;
    graph->neighbour[at] = to;
    graph->link_weight[at] = weight;
}

static Error *build_graph(Pool *pool, Clusters *clusters, ClusterGraph *graph) {
    int parts = threads_parts(clusters->mesh->cell_count);
    TRY(threads_run(parts, find_links, clusters));
    NEW(pool, graph->weight, clusters->count);
    NEW_ZERO(pool, graph->start, clusters->count + 2); /* shifted by one place until filled */
    for (int part = 0; part < parts; part++)
        for (int32_t i = 0; i < clusters->link_count[part]; i++) {
            graph->start[clusters->links[part][i].from + 2]++;
            graph->start[clusters->links[part][i].to + 2]++;
        }
    for (int32_t c = 0; c < clusters->count; c++) {
        graph->start[c + 2] += graph->start[c + 1];
        graph->weight[c] = length_of(cells_of(clusters, c));
    }
    NEW(pool, graph->neighbour, graph->start[clusters->count + 1]);
    NEW(pool, graph->link_weight, graph->start[clusters->count + 1]);
    for (int part = 0; part < parts; part++)
        for (int32_t i = 0; i < clusters->link_count[part]; i++) {
            Link link = clusters->links[part][i];
            add_neighbour(graph, link.from, link.to, link.weight);
            add_neighbour(graph, link.to, link.from, link.weight);
        }
    return NULL;
}

/* Recursive bisection balances best, and numbers the parts so that neighbours form unions. */
static Error *cut_graph(Clusters *clusters, int parts, int32_t *part_of) {
    SCRATCH(scratch);
    ClusterGraph graph;
    idx_t *result, options[METIS_NOPTIONS];
    NEW(scratch, result, clusters->count);
    TRY(build_graph(scratch, clusters, &graph));
    METIS_SetDefaultOptions(options);
    options[METIS_OPTION_SEED] = 1;
    options[METIS_OPTION_NCUTS] = METIS_TRIES;
    idx_t count = clusters->count, constraints = 1, wanted = parts, cut = 0;
    int status = METIS_PartGraphRecursive(&count, &constraints, graph.start, graph.neighbour,
                                          graph.weight, NULL, graph.link_weight, &wanted, NULL,
                                          NULL, options, &cut, result);
    if (status == METIS_ERROR_MEMORY)
        return error_out_of_memory();
    if (status != METIS_OK)
        return error_system("METIS could not cut the mesh into %d parts (code %d)", parts, status);
    for (int32_t c = 0; c < clusters->count; c++)
        part_of[c] = (int32_t)result[c];
    return NULL;
}

/* METIS prints complaints if a bisection leaves it nothing to cut. */
static bool suits_metis(const Clusters *clusters, int parts) {
    enum { CLUSTERS_PER_PART_MIN = 4 };
    int32_t heaviest = clusters->mesh->cell_count / parts / CLUSTERS_PER_PART_MIN;
    for (int32_t c = 0; c < clusters->count; c++)
        if (length_of(cells_of(clusters, c)) > heaviest)
            return false;
    return parts > 1 && clusters->count > 0;
}

static void cut_curve(const Clusters *clusters, int parts, int32_t *part_of) {
    int64_t total = (int64_t)clusters->mesh->cell_count + 1;
    for (int32_t c = 0; c < clusters->count; c++) {
        Range cells = cells_of(clusters, c);
        part_of[c] = (int32_t)(((int64_t)cells.begin + cells.end) * parts / (2 * total));
    }
}

static Error *list_by_part(Pool *pool, const Clusters *clusters, const Buckets *members, int parts,
                           Partition *partition) {
    SCRATCH(scratch);
    struct {
        int32_t vertex, cell;
    } * first;
    NEW_ZERO(scratch, first, clusters->count + 1);
    NEW(pool, partition->vertices, clusters->mesh->vertex_count);
    NEW(pool, partition->cells, clusters->mesh->cell_count);
    NEW(pool, partition->cell_start, parts + 1);
    for (int32_t i = 0; i < clusters->count; i++) {
        first[i + 1].vertex = first[i].vertex + length_of(vertices_of(clusters, members->item[i]));
        first[i + 1].cell = first[i].cell + length_of(cells_of(clusters, members->item[i]));
    }
    for (int part = 0; part <= parts; part++)
        partition->cell_start[part] = first[members->start[part]].cell;

#pragma omp parallel for if (clusters->mesh->cell_count > MESH_THREADED_ITEMS)
    for (int32_t i = 0; i < clusters->count; i++) {
        Range vertices = vertices_of(clusters, members->item[i]);
        Range cells = cells_of(clusters, members->item[i]);
        memcpy(&partition->vertices[first[i].vertex], &clusters->order[vertices.begin],
               length_of(vertices) * sizeof(int32_t));
        memcpy(&partition->cells[first[i].cell], &clusters->cells.item[cells.begin],
               length_of(cells) * sizeof(int32_t));
    }
    return NULL;
}

Error *mesh_partition(Pool *pool, const Mesh *mesh, int parts, int clusters_per_part,
                      Partition *partition) {
    SCRATCH(scratch);
    Clusters clusters;
    int32_t *part_of;
    TRY(form_clusters(scratch, mesh, (int64_t)parts * clusters_per_part, &clusters));
    NEW(scratch, part_of, clusters.count);
    if (suits_metis(&clusters, parts))
        TRY(cut_graph(&clusters, parts, part_of));
    else
        cut_curve(&clusters, parts, part_of);

    Buckets members;
    TRY(buckets_create(scratch, part_of, clusters.count, parts, &members));
    return list_by_part(pool, &clusters, &members, parts, partition);
}
