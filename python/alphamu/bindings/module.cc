// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/quiet_blocks.h"
#include "members.h"

#include <pybind11/stl.h>

void bind_stages(pybind11::module_& module);

namespace gr::alphamu::python {

void bind_faders(py::module_& module);
void bind_rank_match(py::module_& module);
void bind_tables(py::module_& module);

namespace {

template <class Block>
using block_class =
    py::class_<Block, gr::sync_block, gr::block, gr::basic_block, std::shared_ptr<Block>>;

template <class Block>
void bind_flat(py::module_& module, const char* name, const char* summary)
{
    block_class<Block> cls(module, name);
    define_parameters<changes>(cls, make_quietly<Block>, summary);
}

void bind_flat_blocks(py::module_& module)
{
    bind_flat<fading_source_c>(
        module, "fading_source_c", "Source of complex alpha-mu fading gains.");
    bind_flat<fading_source_f>(
        module, "fading_source_f", "Source of an alpha-mu fading envelope.");
    bind_flat<fading_channel_cc>(
        module,
        "fading_channel_cc",
        R"(Flat alpha-mu fading: multiplies each sample by a gain, with no delay.

An optional second output carries the gains.)");
}

template <class Block>
void bind_multipath(py::module_& module, const char* name, const char* summary)
{
    block_class<Block> cls(module, name);
    define_parameters<selective_changes>(
        cls, [](const auto& values) { return make_quietly(values); }, summary);
    define_latency(cls);
}

void bind_multipath_blocks(py::module_& module)
{
    bind_multipath<selective_channel_cc>(
        module,
        "selective_channel_cc",
        R"(Frequency-selective fading: an independent alpha-mu process on each path.

Output 0 is the faded signal; optional output p carries the gain of the p-th path.
N samples in give N out, latency() samples late.)");
    bind_multipath<mimo_channel_cc>(
        module,
        "mimo_channel_cc",
        R"(Fading from n_tx inputs to n_rx outputs, on correlated links of unit mean power.

With no profile or delays it is flat, and latency() is 0. Optional outputs after
the first n_rx carry the gains, by receiver, transmitter and path. Tags go from
input i to output i, and the outputs that have no input of their own get those of
input 0. Command and time tags are read from input 0.)");
}

void bind_public(py::module_& module)
{
    // pybind11 would show every argument as an untyped handle.
    py::options style;
    style.disable_function_signatures();

    bind_flat_blocks(module);
    bind_multipath_blocks(module);
    bind_faders(module);
    bind_rank_match(module);
    bind_tables(module);
    define_function(
        module,
        "max_doppler",
        "speed",
        "carrier",
        [](py::handle speed, py::handle carrier) {
            return max_doppler(to_real("speed", speed), to_real("carrier", carrier));
        },
        "The Doppler shift in Hz at a speed in m/s, on a carrier in Hz.");
    module.def(
        "profile_names",
        profile_names,
        signed_doc("profile_names", "", "The names of the built-in delay profiles.")
            .c_str());
}

} // namespace
} // namespace gr::alphamu::python

PYBIND11_MODULE(alphamu_python, module)
{
    pybind11::module_::import("gnuradio.gr"); // registers the blocks' base classes

    module.doc() = "The C++ blocks and faders. Import them from gnuradio.alphamu.";
    module.attr("__version__") = ALPHAMU_VERSION;
    gr::alphamu::python::bind_public(module);

    pybind11::module_ stages =
        module.def_submodule("_stages", "The engine's stages, for tests.");
    bind_stages(stages);
}
