#include "common/simulation_options.h"

#include "base/memory.h"

#include <string.h>

void simulation_options(struct simulation *simulation, struct option options[SIMULATION_OPTIONS])
{
    const struct option own[SIMULATION_OPTIONS] = {
        {"--model", "ising|xy|blume-capel|phi4", "the spins", .text = &simulation->model, .required = true},
        {"--bc", BOUNDARY_NAMES, "the walls", .text = &simulation->bc, .required = true},
        {"-L", "LIST", "thicknesses, in fluctuating layers; a LIST is a,b,c or from:to:count",
         .list = &simulation->thicknesses},
        {"--Lx", "N", "the lateral size", .integer = &simulation->Lx, .least = 3, .most = SIDE_LIMIT},
        {"--Ly", "N", "the other lateral size; 1 gives a two-dimensional strip (default: Lx)",
         .integer = &simulation->Ly, .least = 1, .most = SIDE_LIMIT},
        {"--beta", "LIST", "inverse temperatures", .list = &simulation->states.betas},
        {"--T", "LIST", "or temperatures, in units of the coupling", .list = &simulation->temperatures},
        {"--y", "LIST", "or y = tau (L - 1/2)^(1/nu), for the first L", .list = &simulation->ys},
        {"--x", "LIST", "or x = y / xi0^(1/nu)", .list = &simulation->xs},
        {"--lambda", "NODES",
         "gauss:N, simpson:N or a LIST (default gauss:8; 16 for +-, 6 for xy; 0,1 for energies)",
         .text = &simulation->lambda},
        {"--measure", "dH|energy|stress|profile|rings",
         "what to average: for lambda-integrate, beta-integrate or stress-theta, layer by layer, or around "
         "spheres "
         "(default dH)",
         .choice = &simulation->measure},
        {"--k0", "N|cheapest", "the layer that comes loose (default L/2); -2 is the last but one",
         .text = &simulation->k0},
    };
    memcpy(options, own, sizeof own);
    struct option *next = options;
    while (next->name)
        next++;
    for (enum setting k = 0; k < SETTING_COUNT; k++)
        *next++ = (struct option){setting_rows[k].option, setting_rows[k].argument, setting_rows[k].help,
                                  .text = &simulation->settings[k]};
}

void simulation_options_without_films(struct simulation *simulation,
                                      struct option options[SIMULATION_OPTIONS])
{
    static const char *const dropped[] = {"--Lx", "--beta",   "--T",       "--x",
                                          "--k0", "--sphere", "--spheres", "--gap"};
    simulation_options(simulation, options);
    struct option *kept = options;
    for (const struct option *option = kept; option->name; option++) {
        bool drop = false;
        for (size_t k = 0; k < COUNT_OF(dropped); k++)
            drop |= !strcmp(option->name, dropped[k]);
        *kept = *option;
        kept->required = false;
        kept += !drop;
    }
    *kept = (struct option){0};
}
