// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <pybind11/pybind11.h>

namespace gr::alphamu::python {

using without_gil = pybind11::gil_scoped_release;

} // namespace gr::alphamu::python
