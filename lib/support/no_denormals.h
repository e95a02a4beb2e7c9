// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>

#if defined(__SSE__)
#include <xmmintrin.h>
#endif

namespace gr::alphamu {

//! Has this thread take denormal floats for zero while the object lives. Each would
//! otherwise cost some hundred cycles on many CPUs.
class no_denormals
{
public:
    no_denormals() : d_saved(get()) { set(d_saved | flush); }
    ~no_denormals() { set(d_saved); }
    no_denormals(const no_denormals&) = delete;
    no_denormals& operator=(const no_denormals&) = delete;

private:
#if defined(__SSE__)
    static constexpr std::uint64_t flush = 0x8040;
    static std::uint64_t get() { return _mm_getcsr(); }
    static void set(std::uint64_t mode) { _mm_setcsr(static_cast<unsigned>(mode)); }
#elif defined(__aarch64__)
    static constexpr std::uint64_t flush = 1U << 24;
    static std::uint64_t get()
    {
        std::uint64_t mode = 0;
        asm volatile("mrs %0, fpcr" : "=r"(mode));
        return mode;
    }
    static void set(std::uint64_t mode) { asm volatile("msr fpcr, %0" : : "r"(mode)); }
#else
    static constexpr std::uint64_t flush = 0;
    static std::uint64_t get() { return 0; }
    static void set(std::uint64_t /*mode*/) {}
#endif

    std::uint64_t d_saved;
};

} // namespace gr::alphamu
