// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Counts calls to glibc's allocator, through which operator new and Highway go.
// It defines functions, so only one source of a program may include it.

#include <cerrno>
#include <cstddef>
#include <cstdint>

namespace bench {
inline thread_local std::uint64_t allocations = 0;
}

#pragma GCC visibility push(default)
extern "C" {

void* __libc_malloc(std::size_t);
void* __libc_calloc(std::size_t, std::size_t);
void* __libc_realloc(void*, std::size_t);
void* __libc_memalign(std::size_t, std::size_t);

void* malloc(std::size_t size) noexcept
{
    ++bench::allocations;
    return __libc_malloc(size);
}

void* calloc(std::size_t count, std::size_t size) noexcept
{
    ++bench::allocations;
    return __libc_calloc(count, size);
}

void* realloc(void* old, std::size_t size) noexcept
{
    ++bench::allocations;
    return __libc_realloc(old, size);
}

void* memalign(std::size_t alignment, std::size_t size) noexcept
{
    ++bench::allocations;
    return __libc_memalign(alignment, size);
}

void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept
{
    return memalign(alignment, size);
}

int posix_memalign(void** result, std::size_t alignment, std::size_t size) noexcept
{
    *result = memalign(alignment, size);
    return *result != nullptr ? 0 : ENOMEM;
}

} // extern "C"
#pragma GCC visibility pop
