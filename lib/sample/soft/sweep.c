/* The order of the visits in a sweep of films of N components, each alone or all coupled. */
#include "sample/soft/chain.h"

#include <stdlib.h>

/* A sweep makes PASSES passes, and visits a shell in every PERIOD-th of them. One visit in CYCLE is a
 * Metropolis step. Only those move a soft spin's length and the energy. */
enum { PASSES = 4, CYCLE = 3 };
static const int PERIOD[SHELLS] = {1, 1, 2, 4};

/* Coupled films have little local noise left. A layer that only one of them has is overrelaxed, which moves
 * slow modes faster, so it waits twice its PERIOD. */
static const int COUPLED_PERIOD[SHELLS] = {2, 2, 2, 4};
enum { UNSHARED_WAIT = 2 };

/* Distances 0 to 1, 2 to 3, 4 to 6, and the rest. Without a loose layer, all layers are alike. */
static int shell_of(const struct film *film, int z)
{
    const int distance = film->k0 == NO_LOOSE_LAYER ? 0 : abs(z - film->k0);
    return distance <= 1 ? 0 : distance <= 3 ? 1 : distance <= 6 ? 2 : 3;
}

/* Where the rows of a layer and their neighbours lie. */
struct soft_layer {
    const struct film *film;
    const struct grid *grid;
    const struct word *zero_row;
    int z, link_count;
    struct link links[LINK_LIMIT];
};

/* Returns layer `z`, and fills in what all its rows have in common. */
static struct soft_layer describe_layer(const struct soft *soft, size_t lattice, int z, struct soft_row *row)
{
    const struct film *film = &soft->store.films[lattice];
    struct soft_layer layer = {film, &soft->store.grids[lattice], soft->store.zero_row, z};
    layer.link_count = film_links(film, z, layer.links);
    *row = (struct soft_row){.length = (size_t)film->system.Lx,
                             .components = film->system.model->components,
                             .quartic = (float)film->system.setting[SETTING_QUARTIC],
                             .weighted = soft->with_fields || film_is_crossover(film, z),
                             .along = &soft->strength[lattice][film_layer_bond(film, z)],
                             .beta = &soft->beta,
                             .field = &soft->field};
    for (int k = 0; k < LINK_LIMIT; k++) {
        const struct link link = k < layer.link_count ? layer.links[k] : (struct link){z, BOND_FULL};
        const bool is_wall = link.bond == BOND_FULL && (link.layer < 1 || link.layer > film->L);
        row->weighted |= link.bond == BOND_SEAM;
        row->strength[k] =
            is_wall ? &soft->wall[lattice][link.layer > 0] : &soft->strength[lattice][link.bond];
    }
    return layer;
}

/* Makes `row` that at `y` in `layer`, which lies in `band`. */
static void place_row(struct soft_row *row, const struct soft_layer *layer, int y, struct band band)
{
    const int Ly = layer->film->system.Ly;
    row->spins = grid_row(layer->grid, layer->z, y);
    for (int k = 0; k < 2; k++)
        row->beside[k] =
            Ly > 1 ? grid_row(layer->grid, layer->z, k ? (y + 1 < Ly ? y + 1 : 0) : (y > 0 ? y : Ly) - 1)
                   : layer->zero_row;
    for (int k = 0; k < LINK_LIMIT; k++)
        row->link[k] =
            k < layer->link_count ? grid_row(layer->grid, layer->links[k].layer, y) : layer->zero_row;
    grid_look_ahead(layer->grid, layer->film, band, layer->z, y, row->ahead);
}

/* Adds to the measure's values a `sum` that has this `total` in each lane. */
static void add_to_values(struct soft *soft, size_t lattice, int band, struct layer_sum sum, double weight,
                          const channel total)
{
    double *values = store_sums(&soft->store, band, lattice);
    for (size_t lane = 0; lane < SOFT_LANES; lane++)
        measure_add(&(struct observable){soft->measure, &soft->store.films[lattice],
                                         soft->conditions[lane].setting, soft->lambda[lattice][lane]},
                    &sum, weight * total[lane], values + lane, SOFT_LANES);
}

/* The controls of an update hardly follow the difference of coupled films, so those go without. The stress is
 * measured on the way, in which each bond is met from both ends. */
static void visit_alone(struct soft *soft, size_t lattice, int z, struct pass pass)
{
    const struct film *film = &soft->store.films[lattice];
    const struct band rows = band_rows(&film->system, pass.band);
    const bool coupled = coupling_has_begun(&soft->turns, pass.sweep);
    const int shell = shell_of(film, z);
    const uint64_t period =
        soft->measure != MEASURE_DH ? 1 : (uint64_t)PERIOD[shell] * (coupled ? UNSHARED_WAIT : 1);
    const uint64_t number = pass.sweep * PASSES + (uint64_t)pass.index;
    if (number % period != 0)
        return;
    channel *controls = (channel *)store_sums(&soft->store, pass.band, lattice) + soft->values;
    channel *own = controls + (size_t)shell * SOFT_CONTROLS;
    channel bonds[2] = {{0}};
    double *const sums[SOFT_SUMS] = {own[SOFT_VIRIAL], own[SOFT_TORQUE],    bonds[0],
                                     bonds[1],         controls[RESIDUALS], controls[RESIDUALS + 1]};
    const size_t wanted = coupled ? 0 : soft->measure == MEASURE_STRESS ? SOFT_SUMS : SOFT_CONTROLS;
    struct soft_row row;
    const struct soft_layer layer = describe_layer(soft, lattice, z, &row);
    row.weight = (double)period / PASSES;
    row.share = 1 / (float)(system_dimension(&film->system) - 1);
    memcpy(row.sum, sums, wanted * sizeof *sums);
    for (int y = rows.first; y < rows.end; y++) {
        place_row(&row, &layer, y, rows);
        soft->kernel->update(&row, number / period % CYCLE ? SOFT_OVERRELAX : SOFT_METROPOLIS,
                             &soft->store.streams[pass.band]);
    }
    if (wanted == SOFT_SUMS) {
        add_to_values(soft, lattice, pass.band, (struct layer_sum){SUM_LINK, z, {z}}, 0.5, bonds[0]);
        add_to_values(soft, lattice, pass.band, measure_along(film, z), 0.5, bonds[1]);
    }
}

/* A layer that only one film has is left to overrelaxation. */
static void visit_together(struct soft *soft, int z, struct pass pass)
{
    const struct band range = band_rows(&soft->store.films->system, pass.band);
    const int period = COUPLED_PERIOD[shell_of(soft->store.films, z)];
    size_t films[LATTICE_LIMIT];
    const size_t count = store_films_with(&soft->store, z, films);
    if (count == 1)
        visit_alone(soft, films[0], z, pass);
    if (count == 1 || pass.index % period != 0)
        return;
    struct soft_row rows[LATTICE_LIMIT];
    struct soft_layer layers[LATTICE_LIMIT];
    for (size_t k = 0; k < count; k++) {
        layers[k] = describe_layer(soft, films[k], z, &rows[k]);
        rows[k].turns = turns_of(&soft->turns, films[k], pass.band);
    }
    for (int y = range.first; y < range.end; y++) {
        for (size_t k = 0; k < count; k++)
            place_row(&rows[k], &layers[k], y, range);
        soft->coupled_kernel->update(rows, count, &soft->store.streams[pass.band]);
    }
}

void soft_total(const struct soft *soft, size_t lattice, const struct layer_sum *sum, struct band band,
                double *total)
{
    const struct system *system = &soft->store.films[lattice].system;
    const struct grid *grid = &soft->store.grids[lattice];
    const size_t n = (size_t)system->model->components;
    for (int y = band.first; y < band.end; y++) {
        const struct word *row = grid_row(grid, sum->z, y);
        if (sum->kind == SUM_SPINS) {
            soft->kernel->sum(total, row, NULL, (size_t)system->Lx, n);
        } else if (sum->kind == SUM_LINK) {
            soft->kernel->sum(total, row, grid_row(grid, sum->link.layer, y), grid->row_words, 1);
        } else {
            soft->kernel->sum(total, row, row + n, grid->row_words - n, 1);
            soft->kernel->sum(total, row, row + grid->row_words - n, n, 1);
            if (system->Ly > 1)
                soft->kernel->sum(total, row, grid_row(grid, sum->z, (y + 1) % system->Ly), grid->row_words,
                                  1);
        }
    }
}

static void measure_layer(struct soft *soft, size_t lattice, int z, int band, double weight)
{
    const struct film *film = &soft->store.films[lattice];
    struct layer_sum sums[LAYER_SUMS];
    const int count = measure_sums(soft->measure, film, soft->with_fields, z, sums);
    for (int k = 0; k < count; k++) {
        channel total = {0};
        soft_total(soft, lattice, &sums[k], band_rows(&film->system, band), total);
        add_to_values(soft, lattice, band, sums[k], weight, total);
    }
}

static void measure_residuals(struct soft *soft, size_t lattice, int band)
{
    const struct film *film = &soft->store.films[lattice];
    const struct band range = band_rows(&film->system, band);
    channel *controls = (channel *)store_sums(&soft->store, band, lattice) + soft->values;
    struct soft_row rows[3];
    struct soft_layer layers[3];
    for (int k = 0; k < 3; k++)
        layers[k] = describe_layer(soft, lattice, film->k0 - 1 + k, &rows[k]);
    for (int y = range.first; y < range.end; y++) {
        for (int k = 0; k < 3; k++)
            place_row(&rows[k], &layers[k], y, range);
        if (film->k0 == 1) /* layer 0 does not fluctuate, and so has no residual */
            rows[0].spins = NULL;
        soft->kernel->residual(rows, controls + RESIDUALS);
    }
}

/* It measures after every other pass, unless the updates have done so. */
static void measure_after(struct soft *soft, size_t lattice, struct pass pass)
{
    if (pass.index % 2 == 0 || soft->measure == MEASURE_STRESS)
        return;
    for (int z = 1; z <= soft->store.films[lattice].L; z++)
        measure_layer(soft, lattice, z, pass.band, 2.0 / PASSES);
    if (soft->measure == MEASURE_DH)
        measure_residuals(soft, lattice, pass.band);
}

static void sweep_alone(struct soft *soft, size_t lattice, struct pass pass)
{
    for (; pass.index < PASSES; pass.index++) {
        for (int z = 1; z <= soft->store.films[lattice].L; z++)
            visit_alone(soft, lattice, z, pass);
        measure_after(soft, lattice, pass);
    }
}

static void sweep_together(struct soft *soft, struct pass pass)
{
    const int thickest = store_thickest(&soft->store);
    turns_find(&soft->turns, pass.band);
    for (; pass.index < PASSES; pass.index++) {
        for (int z = 1; z <= thickest; z++)
            visit_together(soft, z, pass);
        for (size_t i = 0; i < soft->store.lattices; i++)
            measure_after(soft, i, pass);
    }
}

void soft_sweep(struct chain *chain, int band, uint64_t number)
{
    struct soft *soft = (struct soft *)chain;
    const struct pass first = {band, 0, number};
    if (coupling_has_begun(&soft->turns, number))
        sweep_together(soft, first);
    else
        for (size_t i = 0; i < soft->store.lattices; i++)
            sweep_alone(soft, i, first);
}
