// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/gaussians/gaussians.h"

#include "engine/gaussians/spectrum.h"
#include "support/remembered.h"

#include <fftw3.h>

#include <array>
#include <cstdlib>
#include <new>
#include <string>

namespace gr::alphamu::engine {
namespace {

hwy::AlignedFreeUniquePtr<float[]> zeroed_block()
{
    constexpr std::size_t size = 2 * (gaussians::block + slack);
    auto data = hwy::AllocateAligned<float>(size);
    if (!data) {
        throw std::bad_alloc();
    }
    std::fill_n(data.get(), size, 0.F);
    return data;
}

fftwf_complex* as_fftw(const hwy::AlignedFreeUniquePtr<float[]>& data)
{
    return reinterpret_cast<fftwf_complex*>(data.get());
}

//! Wisdom that GNU Radio has measured would pick another algorithm from run to run, and
//! a seed would repeat only to rounding. So the plan is made with the wisdom set aside.
fftwf_plan make_plan() noexcept
{
    const auto in = zeroed_block();
    const auto out = zeroed_block();
    char* wisdom = fftwf_export_wisdom_to_string();
    fftwf_forget_wisdom();
    fftwf_plan plan = fftwf_plan_dft_1d(
        gaussians::block, as_fftw(in), as_fftw(out), FFTW_BACKWARD, FFTW_ESTIMATE);
    if (wisdom != nullptr) {
        fftwf_import_wisdom_from_string(wisdom);
        std::free(wisdom);
    }
    return plan;
}

// FFTW's planner is not thread-safe, and other libraries use it too. Planning as this
// library loads keeps it away from running flowgraphs; executing a plan is safe.
fftwf_plan_s* const inverse_fft = make_plan();

const std::array<float, gaussians::block>& sine_window()
{
    static const auto window = [] {
        std::array<float, gaussians::block> values{};
        const double step = std::acos(-1.0) / gaussians::block;
        for (std::size_t k = 0; k < values.size(); ++k) {
            values[k] =
                static_cast<float>(std::sin(step * (static_cast<double>(k) + 0.5)));
        }
        return values;
    }();
    return window;
}

} // namespace

gaussians::gaussians(random_key key, std::string_view spectrum, std::size_t pairs)
    : d_key(key),
      d_rms(remembered(std::string(spectrum),
                       [&] { return spectrum_bins(spectrum, block_periods); })),
      d_highest_bin(d_rms.size() / 2),
      d_bins(zeroed_block()),
      d_block(zeroed_block()),
      d_tails(pairs * block),
      d_next(pairs)
{
    d_rms.resize(d_rms.size() + slack);
}

void gaussians::generate(std::size_t pair, std::uint64_t index, float* real, float* imag)
{
    if (d_next[pair] != index) {
        add_block(pair, index - 1, real, imag);
    }
    add_block(pair, index, real, imag);
    d_next[pair] = index + 1;
}

void gaussians::add_block(std::size_t pair, std::uint64_t index, float* real, float* imag)
{
    const kernel_table& kernel = kernels();
    const random_key key = d_key[pair][index];
    auto* bins = reinterpret_cast<cfloat*>(d_bins.get());
    const std::size_t m = d_highest_bin;
    kernel.noise(key[0].bits(), d_rms.data(), bins + block - m, m);
    kernel.noise(key[1].bits(), d_rms.data() + m, bins, m + 1);
    fftwf_execute_dft(inverse_fft, as_fftw(d_bins), as_fftw(d_block));
    kernel.overlap_add(reinterpret_cast<const cfloat*>(d_block.get()),
                       sine_window().data(),
                       &d_tails[pair * block],
                       real,
                       imag,
                       hop);
}

} // namespace gr::alphamu::engine
