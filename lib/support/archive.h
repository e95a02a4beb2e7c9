// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstring>
#include <stdexcept>
#include <string>
#include <type_traits>

namespace gr::alphamu {

//! Bytes that objects save their state to, or load it from, with one function for both.
class archive
{
public:
    archive() = default;
    explicit archive(std::string bytes) : d_bytes(std::move(bytes)), d_loading(true) {}

    template <class... Plain>
    void operator()(Plain&... values)
    {
        (array(&values, 1), ...);
    }

    template <class Plain>
    void array(Plain* values, std::size_t n)
    {
        static_assert(std::is_trivially_copyable_v<Plain>);
        const std::size_t size = n * sizeof(Plain);
        if (!d_loading) {
            d_bytes.append(reinterpret_cast<const char*>(values), size);
            return;
        }
        expect(size <= d_bytes.size() - d_read);
        std::memcpy(static_cast<void*>(values), d_bytes.data() + d_read, size);
        d_read += size;
    }

    static void expect(bool holds)
    {
        if (!holds) {
            throw std::invalid_argument("the state is damaged, or comes from another "
                                        "release or other parameters");
        }
    }

    bool finished() const { return d_read == d_bytes.size(); }
    bool loading() const { return d_loading; }
    const std::string& bytes() const { return d_bytes; }

private:
    std::string d_bytes;
    std::size_t d_read = 0;
    bool d_loading = false;
};

} // namespace gr::alphamu
