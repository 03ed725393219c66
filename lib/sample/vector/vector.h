/* The vector types of the kernels. Each kernel is compiled once per instruction set, named by KERNEL_ISA.
 *
 * Data always lies in 512-bit words. A machine with narrower vectors takes a word in several slices, one
 * after another. Lanes never mix, so every instruction set computes the same bytes. */
#ifndef SAMPLE_VECTOR_VECTOR_H
#define SAMPLE_VECTOR_VECTOR_H

#include "sample/vector/band.h"

#if defined __AVX512F__
#define VECTOR_BYTES 64
#elif defined __AVX2__
#define VECTOR_BYTES 32
#else
#define VECTOR_BYTES 16
#endif

#ifndef KERNEL_ISA
#define KERNEL_ISA portable
#endif
#define KERNEL_JOIN(name, isa) name##_##isa
#define KERNEL_EXPAND(name, isa) KERNEL_JOIN(name, isa)
#define KERNEL_NAME(name) KERNEL_EXPAND(name, KERNEL_ISA)

/* Inner loops are written once with flags as arguments. Inlining turns the flags into constants. With
 * sanitizers that would take minutes to compile, so those builds define PLAIN_KERNELS. */
#if defined PLAIN_KERNELS
#define INLINE static inline
#define UNROLLED
#define UNROLLED_TWICE
#else
#define INLINE static inline __attribute__((always_inline))
#ifdef __clang__
#pragma clang diagnostic ignored "-Wpass-failed" /* below -O2, some loops stay rolled */
#define UNROLLED _Pragma("clang loop unroll(full)")
#define UNROLLED_TWICE _Pragma("clang loop unroll_count(2)")
#else
#define UNROLLED _Pragma("GCC unroll 32")
#define UNROLLED_TWICE _Pragma("GCC unroll 2")
#endif
#endif

enum { SLICES = sizeof(struct word) / VECTOR_BYTES };

typedef uint64_t bits __attribute__((vector_size(VECTOR_BYTES)));
typedef uint64_t stored_bits __attribute__((vector_size(VECTOR_BYTES), may_alias));

INLINE bits load(const struct word *word, int slice)
{
    return ((const stored_bits *)word)[slice];
}

INLINE void store(struct word *word, int slice, bits value)
{
    ((stored_bits *)word)[slice] = value;
}

/* One slice of a stream, held in registers. */
struct generator {
    bits state[4];
};

INLINE struct generator generator_load(const struct stream *stream, int slice)
{
    struct generator generator;
    UNROLLED
    for (int i = 0; i < 4; i++)
        generator.state[i] = load(&stream->state[i], slice);
    return generator;
}

INLINE void generator_store(struct stream *stream, int slice, const struct generator *generator)
{
    UNROLLED
    for (int i = 0; i < 4; i++)
        store(&stream->state[i], slice, generator->state[i]);
}

INLINE bits generator_next(struct generator *generator)
{
    const bits output = XOSHIRO_OUTPUT(generator->state);
    XOSHIRO_ADVANCE(bits, generator->state);
    return output;
}

#endif
