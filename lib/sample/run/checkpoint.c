#include "sample/run/checkpoint.h"

#include "base/hash.h"
#include "base/memory.h"
#include "base/text.h"
#include "sample/run/migrate.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <stdlib.h>
#include <unistd.h>

enum { VERSION = 2, IDENTITY_LIMIT = 8 << 20, SHOWN = 60 };

static const char MAGIC[24] = "casimir checkpoint file\n";
static const uint64_t BYTE_ORDER_MARK = 0x0102030405060708U;

struct checkpoint_header {
    char magic[sizeof MAGIC];
    uint64_t byte_order, version;
    uint64_t identity_size, stage, sweeps, aim;
};

/* One description of the layout serves both directions. Each section ends in the hash of all before it. */
struct transfer {
    FILE *file;
    bool saving;
    bool ok;
    uint64_t hash;
};

static void transfer(struct transfer *t, void *bytes, size_t size)
{
    t->ok = t->ok && (t->saving ? fwrite(bytes, 1, size, t->file) : fread(bytes, 1, size, t->file)) == size;
    if (t->ok)
        t->hash = hash_bytes(t->hash, bytes, size);
}

static bool end_section(struct transfer *t)
{
    const uint64_t expected = t->hash;
    uint64_t stored = expected;
    transfer(t, &stored, sizeof stored);
#ifndef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
    t->ok = t->ok && stored == expected;
#endif
    return t->ok;
}

static bool transfer_chains(struct transfer *t, const struct run *run, uint64_t version)
{
    const struct chain_sizes sizes = migrate_sizes(run, version);
    for (size_t i = 0; i < run->chain_count; i++) {
        transfer(t, run->chains[i]->state, sizes.state);
        transfer(t, run->bins[i], sizes.bins);
    }
    return end_section(t);
}

static bool write_run(FILE *file, const struct run *run, uint64_t aim)
{
    struct transfer t = {file, true, true, 0};
    char *identity = plan_identity(run->plan);
    struct checkpoint_header header = {{0},        BYTE_ORDER_MARK, VERSION, strlen(identity),
                                       run->stage, run->sweeps,     aim};
    memcpy(header.magic, MAGIC, sizeof MAGIC);
    transfer(&t, &header, sizeof header);
    transfer(&t, identity, header.identity_size);
    end_section(&t);
    free(identity);
    transfer(&t, run->replicas, plan_points(run->plan) * sizeof *run->replicas);
    end_section(&t);
    return transfer_chains(&t, run, VERSION) && fflush(file) == 0 && fsync(fileno(file)) == 0;
}

/* Makes a rename survive a power cut, where the file system allows. */
static void sync_folder_of(const char *path)
{
    char *copy = text_format("%s", path);
    const int folder = open(dirname(copy), O_RDONLY);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
    free(copy);
}

bool checkpoint_save(const char *path, const struct run *run, uint64_t aim, struct report *report)
{
    char *partial = text_format("%s.part", path);
    FILE *file = fopen(partial, "wb");
    int cause = file && write_run(file, run, aim) ? 0 : errno;
    if (file && fclose(file) != 0 && !cause)
        cause = errno;
    if (!cause && rename(partial, path) != 0)
        cause = errno;
    if (cause && file)
        remove(partial);
    free(partial);
    if (cause)
        return FAIL(report, "%s: cannot save the checkpoint: %s; any earlier one is untouched", path,
                    strerror(cause));
    sync_folder_of(path);
    return true;
}

static bool damaged(struct report *report)
{
    return FAIL(report, "the checkpoint is damaged or cut short (wrong checksum); it is left as it is");
}

static int shown(size_t length)
{
    return length < SHOWN ? (int)length : SHOWN;
}

/* Whether one of `lines` has the name with which `line` begins. */
static bool has_line_like(const char *lines, const char *line)
{
    for (const char *at = lines; *at; at += strcspn(at, "\n"), at += *at != '\0')
        if (!strncmp(at, line, strcspn(line, "=") + 1))
            return true;
    return false;
}

/* Names the first line in which the two identities differ. A setting that is not in use has no line. */
static bool check_identity(const char *saved, const char *wanted, struct report *report)
{
    while (*saved || *wanted) {
        const size_t old = strcspn(saved, "\n");
        const size_t new = strcspn(wanted, "\n");
        if (*saved && !has_line_like(wanted, saved))
            return FAIL(report, "the checkpoint is of another run, with a different %.*s: only it has %.*s",
                        (int)strcspn(saved, "="), saved, shown(old), saved);
        if (old != new || memcmp(saved, wanted, new) != 0)
            return FAIL(report,
                        "the checkpoint is of another run, with a different %.*s: it has %.*s%s, not %.*s%s",
                        (int)strcspn(wanted, "="), wanted, shown(old), saved, old > SHOWN ? "..." : "",
                        shown(new), wanted, new > SHOWN ? "..." : "");
        saved += old + (saved[old] != '\0');
        wanted += new + (wanted[new] != '\0');
    }
    return true;
}

static bool read_header(struct transfer *t, const struct plan *plan, struct checkpoint_header *header,
                        struct report *report)
{
    transfer(t, header, sizeof *header);
    if (memcmp(header->magic, MAGIC, sizeof MAGIC) != 0)
        return FAIL(report, "not a checkpoint, or a damaged one; it is left as it is");
    if (t->ok && header->byte_order == __builtin_bswap64(BYTE_ORDER_MARK))
        return FAIL(report, "the checkpoint was written on a machine of the other byte order");
    if (t->ok && (header->version < 1 || header->version > VERSION))
        return FAIL(report,
                    "the checkpoint has format version %" PRIu64
                    ", or is damaged; this program reads versions 1 to %d",
                    header->version, VERSION);
    if (header->identity_size > IDENTITY_LIMIT)
        return damaged(report);
    char *saved = allocate(header->identity_size + 1, 1);
    char *wanted = plan_identity(plan);
    transfer(t, saved, header->identity_size);
    const bool ok = end_section(t) ? check_identity(saved, wanted, report) : damaged(report);
    free(saved);
    free(wanted);
    return ok;
}

static bool read_replicas(struct transfer *t, const struct plan *plan, uint64_t *replicas,
                          struct report *report)
{
    transfer(t, replicas, plan_points(plan) * sizeof *replicas);
    const uint64_t most = plan_chains(plan, 2 * plan->replicas) * plan->sampler->lanes;
    uint64_t lanes = 0;
    for (size_t p = 0; p < plan_points(plan); p++) {
        t->ok &= replicas[p] >= 1 && replicas[p] <= most;
        lanes += replicas[p];
    }
    if (!end_section(t) || lanes > most || lanes % plan->sampler->lanes != 0)
        return damaged(report);
    return run_check_memory(plan, lanes / plan->sampler->lanes, report);
}

bool checkpoint_load(FILE *file, const struct plan *plan, int threads, struct run *run, uint64_t *aim,
                     struct report *report)
{
    struct transfer t = {file, false, true, 0};
    struct checkpoint_header header = {0};
    if (!read_header(&t, plan, &header, report))
        return ferror(file) ? FAIL(report, "%s", strerror(errno)) : false;
    if (header.sweeps > 8 * SWEEP_LIMIT || header.aim > SWEEP_LIMIT)
        return damaged(report);
    uint64_t *replicas = allocate(plan_points(plan), sizeof *replicas);
    if (!read_replicas(&t, plan, replicas, report)) {
        free(replicas);
        return false;
    }
    run_create(run, plan, header.stage, replicas, threads);
    run->sweeps = header.sweeps;
    *aim = header.aim;
    if (transfer_chains(&t, run, header.version) && fgetc(file) == EOF) {
        migrate_run(run, header.version);
        return true;
    }
    run_free(run);
    return damaged(report);
}
