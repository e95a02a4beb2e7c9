// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdlib>
#include <memory>
#include <new>

namespace gr::alphamu {

//! A fixed array of zeros. A vector would touch every page at once; calloc leaves a large
//! array's pages until they are used.
template <class T>
class lazy_zeros
{
public:
    explicit lazy_zeros(std::size_t size)
        : d_data(static_cast<T*>(std::calloc(size, sizeof(T))))
    {
        if (!d_data) {
            throw std::bad_alloc();
        }
    }

    T& operator[](std::size_t k) { return d_data.get()[k]; }
    const T& operator[](std::size_t k) const { return d_data.get()[k]; }

private:
    struct release {
        void operator()(T* data) const { std::free(data); }
    };

    std::unique_ptr<T, release> d_data;
};

} // namespace gr::alphamu
