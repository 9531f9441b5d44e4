// The linker puts these in the place of the C library's allocator. A run is a fork, so each page of the inherited heap
// that it writes to costs a fault and a copy. It takes its small blocks from fresh huge pages instead.
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>

enum { HUGE_PAGE_BYTES = 2 << 20, HEAP_BYTES = 64 << 20, GRAIN_BYTES = 16, MAX_GRAINS = 2048 };

void *__real_malloc(size_t bytes);
void *__real_calloc(size_t count, size_t bytes);
void *__real_realloc(void *memory, size_t bytes);
void __real_free(void *memory);

// It comes just before the memory that is handed out.
struct block {
    size_t grains;
    struct block *next_spare;
};

_Static_assert(sizeof(struct block) == GRAIN_BYTES, "a header keeps its block aligned");

// All null outside a run, and then every call goes to the C library. So does one that finds no room.
static char *start, *unused, *end;
static struct block **spares;

static void open_heap(void) {
    char *mapped = mmap(NULL, HEAP_BYTES + HUGE_PAGE_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED) return;
    start = mapped + -(uintptr_t)mapped % HUGE_PAGE_BYTES;
    end = start + HEAP_BYTES;
    madvise(start, HEAP_BYTES, MADV_HUGEPAGE);
    spares = (struct block **)start;
    unused = (char *)(spares + MAX_GRAINS);
}

__attribute__((constructor)) static void open_heap_in_each_run(void) {
    pthread_atfork(NULL, NULL, open_heap);
}

static bool holds(const void *memory) {
    return (uintptr_t)memory - (uintptr_t)start < (uintptr_t)(end - start);
}

static void *take(size_t bytes) {
    size_t grains = bytes / GRAIN_BYTES + 1;
    if (!spares || grains >= MAX_GRAINS) return NULL;
    struct block *block = spares[grains];
    if (block) {
        spares[grains] = block->next_spare;
        return block + 1;
    }
    size_t block_bytes = sizeof *block + grains * GRAIN_BYTES;
    if (block_bytes > (size_t)(end - unused)) return NULL;
    block = (struct block *)unused;
    unused += block_bytes;
    block->grains = grains;
    return block + 1;
}

__attribute__((used)) void *__wrap_malloc(size_t bytes) {
    return take(bytes) ?: __real_malloc(bytes);
}

__attribute__((used)) void *__wrap_calloc(size_t count, size_t each_bytes) {
    size_t bytes;
    void *memory = __builtin_mul_overflow(count, each_bytes, &bytes) ? NULL : take(bytes);
    return memory ? memset(memory, 0, bytes) : __real_calloc(count, each_bytes);
}

__attribute__((used)) void __wrap_free(void *memory) {
    if (!holds(memory)) {
        __real_free(memory);
        return;
    }
    struct block *block = (struct block *)memory - 1;
    block->next_spare = spares[block->grains];
    spares[block->grains] = block;
}

__attribute__((used)) void *__wrap_realloc(void *memory, size_t bytes) {
    if (!holds(memory)) return memory ? __real_realloc(memory, bytes) : __wrap_malloc(bytes);
    size_t room_bytes = ((struct block *)memory - 1)->grains * GRAIN_BYTES;
    if (bytes <= room_bytes) return memory;
    void *larger = __wrap_malloc(bytes);
    if (!larger) return NULL;
    memcpy(larger, memory, room_bytes);
    __wrap_free(memory);
    return larger;
}
