// SPDX-License-Identifier: GPL-3.0-or-later
#include "members.h"

#include <gnuradio/alphamu/rank_match.h>

namespace gr::alphamu::python {
namespace {

//! An array as doubles of the same order, and the way back to its own values.
class ordered_values
{
public:
    ordered_values(const char* name, py::handle value)
        : d_array(to_vector(name, value, "biuf"))
    {
        // A double cannot tell all 64-bit integers apart, but it can their ranks.
        if (d_array.dtype().kind() != 'f' && d_array.itemsize() >= 8) {
            const py::tuple found = py::module_::import("numpy").attr("unique")(
                d_array, py::arg("return_inverse") = true);
            d_levels = found[0];
            d_array = py::object(found[1]);
        }
    }

    std::vector<double> doubles() const
    {
        const packed<double> values = d_array;
        return { values.data(), values.data() + values.size() };
    }

    py::object restore(const std::vector<double>& doubles) const
    {
        const packed<double> values(static_cast<py::ssize_t>(doubles.size()),
                                    doubles.data());
        const py::object typed =
            values.attr("astype")(d_array.dtype(), py::arg("copy") = false);
        return d_levels ? d_levels[typed] : typed;
    }

private:
    py::array d_array;
    py::object d_levels;
};

py::object match_ranks(py::handle reference, py::handle samples)
{
    const std::vector<double> order = ordered_values("reference", reference).doubles();
    const ordered_values source("samples", samples);
    std::vector<double> matched = source.doubles();
    {
        const without_gil released;
        matched = rank_match(order, std::move(matched));
    }
    return source.restore(matched);
}

} // namespace

void bind_rank_match(py::module_& module)
{
    define_function(module,
                    "rank_match",
                    "reference",
                    "samples",
                    match_ranks,
                    R"(Return samples rearranged into the rank order of reference.

The k-th smallest sample goes where the k-th smallest reference value is; ties
rank by position. Both are one-dimensional, real, of one length and without NaN.
The result has the dtype of samples.)");
}

} // namespace gr::alphamu::python
