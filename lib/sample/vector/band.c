#include "sample/vector/band.h"

/* One band, or a multiple of four: an even number can alternate around the periodic y axis, and each half
 * then splits evenly between two threads. */
int band_count(const struct system *system)
{
    if (system->Ly < 16)
        return 1;
    const int rows = system->Lx <= 128 ? 8 : 4;
    return 4 * ((system->Ly + 4 * rows - 1) / (4 * rows));
}

struct band band_rows(const struct system *system, int band)
{
    const int64_t rows = system->Ly;
    const int count = band_count(system);
    if (band >= count)
        return (struct band){0, 0};
    return (struct band){(int)(rows * band / count), (int)(rows * (band + 1) / count)};
}

struct stream stream_from_key(uint64_t key)
{
    struct stream stream;
    memset(&stream, 0, sizeof stream); /* the padding goes into checkpoints too */
    stream.scalar = random_from_key(hash_word(key, WORD_PARTS));
    for (uint64_t part = 0; part < WORD_PARTS; part++) {
        const struct random random = random_from_key(hash_word(key, part));
        for (int i = 0; i < 4; i++)
            stream.state[i].part[part] = random.state[i];
    }
    return stream;
}
