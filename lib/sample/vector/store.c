#include "sample/vector/store.h"

#include "base/memory.h"

#include <stdlib.h>

static double grid_words(const struct film *film, int site_words)
{
    return (double)system_area(&film->system) * (film->L + 2) * site_words;
}

/* The chain has the bands of this lattice, and a narrower one sits out the last of them. */
static const struct system *widest_of(const struct chain_setup *setup)
{
    const struct system *widest = &setup->films->system;
    for (size_t i = 1; i < setup->lattices; i++)
        widest = setup->films[i].system.Lx > widest->Lx ? &setup->films[i].system : widest;
    return widest;
}

double store_size(const struct chain_setup *setup, struct store_shape shape)
{
    double size =
        band_count(widest_of(setup)) * (double)(sizeof(struct stream) + setup->lattices * shape.sums_size);
    for (size_t i = 0; i < setup->lattices; i++)
        size += grid_words(&setup->films[i], shape.site_words) * sizeof(struct word);
    return size;
}

void store_create(struct store *store, const struct chain_setup *setup, struct store_shape shape)
{
    const size_t size = (size_t)store_size(setup, shape);
    const int bands = band_count(widest_of(setup));
    store->chain =
        (struct chain){allocate_aligned(size, 1), size, (size_t)bands * sizeof(struct stream), bands};
    store->lattices = setup->lattices;
    store->sums_size = shape.sums_size;
    store->streams = store->chain.state;
    store->longest_row = (size_t)widest_of(setup)->Lx * (size_t)shape.site_words;
    store->zero_row = allocate_aligned(store->longest_row, sizeof(struct word));
    for (int band = 0; band < bands; band++)
        store->streams[band] = stream_from_key(hash_word(setup->key, (uint64_t)band));
    struct word *next = store_sums(store, bands, 0);
    for (size_t i = 0; i < setup->lattices; i++) {
        const struct system *system = &setup->films[i].system;
        const size_t row_words = (size_t)system->Lx * (size_t)shape.site_words;
        store->films[i] = setup->films[i];
        store->grids[i] = (struct grid){next, row_words, row_words * (size_t)system->Ly};
        next += (size_t)grid_words(&setup->films[i], shape.site_words);
    }
}

void store_free(struct store *store)
{
    free(store->zero_row);
    free(store->chain.state);
}

int store_thickest(const struct store *store)
{
    int thickest = 0;
    for (size_t i = 0; i < store->lattices; i++)
        thickest = store->films[i].L > thickest ? store->films[i].L : thickest;
    return thickest;
}

size_t store_films_with(const struct store *store, int z, size_t lattices[LATTICE_LIMIT])
{
    size_t count = 0;
    for (size_t i = 0; i < store->lattices; i++)
        if (z <= store->films[i].L)
            lattices[count++] = i;
    return count;
}

void *store_sums(const struct store *store, int band, size_t lattice)
{
    return (char *)store->chain.state + store->chain.sums_at +
           ((size_t)band * store->lattices + lattice) * store->sums_size;
}

void store_read_floats(const struct chain *chain, double *out)
{
    const struct store *store = (const struct store *)chain;
    const size_t each = store->sums_size / sizeof *out;
    for (size_t i = 0; i < store->lattices * each; i++) {
        double sum = 0;
        for (int band = 0; band < chain->bands; band++)
            sum += ((const double *)store_sums(store, band, 0))[i];
        out[i] = sum / (double)system_area(&store->films[i / each].system);
    }
}

void store_clear(struct chain *chain)
{
    const struct store *store = (const struct store *)chain;
    memset(store_sums(store, 0, 0), 0, (size_t)chain->bands * store->lattices * store->sums_size);
}
