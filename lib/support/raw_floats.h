// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <hwy/aligned_allocator.h>

#include <new>

namespace gr::alphamu {

//! An aligned array that is not filled with anything. Filling it would hold up the stream
//! when mu changes, and most of it is not needed until much later.
class raw_floats
{
public:
    explicit raw_floats(std::size_t size) : d_data(hwy::AllocateAligned<float>(size))
    {
        if (!d_data) {
            throw std::bad_alloc();
        }
    }

    float& operator[](std::size_t k) const { return d_data[k]; }

private:
    decltype(hwy::AllocateAligned<float>(0)) d_data;
};

} // namespace gr::alphamu
