// SPDX-License-Identifier: GPL-3.0-or-later

// The phase, as a unit phasor: from a Gaussian pair, or from integrated steps.

void unit_pairs(float* real, float* imag, std::size_t n)
{
    for (std::size_t k = 0; k < n; k += lanes()) {
        // The offset gives the pair (0, 0) an angle, and is lost in rounding otherwise.
        const vfloat re = hn::Add(load(real + k), splat(1e-18F));
        const vfloat im = load(imag + k);
        const vfloat unit =
            hn::Div(splat(1), hn::Sqrt(hn::MulAdd(re, re, hn::Mul(im, im))));
        store(hn::Mul(re, unit), real + k);
        store(hn::Mul(im, unit), imag + k);
    }
}

// Of a phase_rule.
constexpr unsigned usual_steps = 4;
constexpr std::size_t most_steps = 16;

//! conj(w0) w1 plus the mean power of the rest, for each step of one vector of intervals.
HWY_INLINE void step_products(const spline_tracks& tracks,
                              const phase_rule& rule,
                              std::uint32_t index,
                              float* along,
                              float* across,
                              std::size_t stride)
{
    const float* last_track = tracks.data + rule.last_track * tracks.stride;
    const float step = 1 / static_cast<float>(rule.steps);
    const four_taps<grid_reader> taps{ { index & tracks.mask } };
    // Half the power of all but the first pair.
    const auto half_rest = [&](float t, vfloat& re, vfloat& im) HWY_ATTR {
        const vfloat x = sum_of_squares(tracks, taps, splat(t), re, im);
        const vfloat last = spline(taps, last_track, splat(t));
        const vfloat rest = hn::Sub(x, hn::MulAdd(re, re, hn::Mul(im, im)));
        return hn::Mul(hn::MulAdd(hn::Mul(last, last), splat(rule.last_weight), rest),
                       splat(0.5F));
    };
    vfloat re0;
    vfloat im0;
    vfloat rest0 = half_rest(0, re0, im0);
#pragma GCC unroll 4
    for (unsigned j = 0; j < rule.steps; ++j) {
        vfloat re1;
        vfloat im1;
        const vfloat rest1 = half_rest(static_cast<float>(j + 1) * step, re1, im1);
        store(hn::MulAdd(re0, re1, hn::MulAdd(im0, im1, hn::Add(rest0, rest1))),
              along + j * stride);
        store(hn::NegMulAdd(im0, re1, hn::Mul(re0, im1)), across + j * stride);
        re0 = re1;
        im0 = im1;
        rest0 = rest1;
    }
}

//! With `plain` set, the compiler knows that the tracks are the first `plain` ones, and
//! that the steps are the usual ones, whose weights are then constants.
template <unsigned plain>
HWY_INLINE void phase_loop(spline_tracks tracks,
                           phase_rule rule,
                           std::uint32_t index,
                           std::size_t n,
                           float* out,
                           std::size_t stride)
{
    if constexpr (plain != 0) {
        tracks = { tracks.data, tracks.stride, tracks.mask, 0, plain, nullptr };
        rule.steps = usual_steps;
    }
    // Short loops let the CPU overlap their long chains of operations.
    constexpr std::size_t piece = 6 * slack;
    alignas(64) std::array<float, most_steps * piece> along;
    alignas(64) std::array<float, most_steps * piece> across;
    for (std::size_t done = 0; done < n; done += piece) {
        const std::size_t size = std::min(piece, n - done);
        for (std::size_t k = 0; k < size; k += lanes()) {
            const auto first = index + static_cast<std::uint32_t>(done + k);
            step_products(tracks, rule, first, &along[k], &across[k], piece);
        }
        for (std::size_t k = 0; k < size; k += lanes()) {
            vfloat sum = splat(0);
            for (std::size_t j = 0; j < rule.steps; ++j) {
                const std::size_t at = j * piece + k;
                sum = hn::MulAdd(
                    angle_of(load(&along[at]), load(&across[at])), splat(rule.gain), sum);
                store(sum, out + j * stride + done + k);
            }
        }
    }
}

void phase_steps(const spline_tracks& tracks,
                 const phase_rule& rule,
                 std::uint32_t index,
                 std::size_t n,
                 float* out,
                 std::size_t stride)
{
    if (tracks.count == 2 && tracks.lagged == nullptr && rule.steps == usual_steps) {
        phase_loop<2>(tracks, rule, index, n, out, stride);
    } else {
        phase_loop<0>(tracks, rule, index, n, out, stride);
    }
}

void unwrapped_angles(float shift, float* real, float* imag, std::size_t n, float* out)
{
    for (std::size_t k = 0; k < n; k += lanes()) {
        store(angle_of(hn::Add(load(real + k), splat(shift)), load(imag + k)), real + k);
    }
    for (std::size_t k = 0; k + 1 < n; k += lanes()) {
        vfloat wraps;
        round_to_int(hn::Sub(load(real + k + 1), load(real + k)), wraps);
        store(wraps, imag + k);
    }
    float wraps = 0;
    for (std::size_t k = 0; k < n; ++k) {
        out[k] = real[k] - wraps;
        wraps += imag[k];
    }
}

void spline_through(
    const float* values, float first, float slope, float* out, std::size_t n)
{
    for (std::size_t k = 0; k < n; k += lanes()) {
        const vfloat middle = load(values + k + 1);
        const vfloat bend = hn::Add(hn::Sub(load(values + k), middle),
                                    hn::Sub(load(values + k + 2), middle));
        const vfloat line = hn::MulAdd(
            hn::Iota(floats(), static_cast<float>(k)), splat(slope), splat(first));
        store(hn::Add(hn::MulAdd(bend, splat(-1.F / 6), middle), line), out + k);
    }
}

void phasors_at(const float* coefficients,
                std::int32_t index,
                float fraction,
                float scale,
                const float* offsets,
                std::size_t n,
                float* real,
                float* imag)
{
    std::array<std::int32_t, batch + slack> cells;
    find_cells(index, fraction, scale, offsets, n, cells.data(), real);
    for (std::size_t k = 0; k < n; k += lanes()) {
        const std::int32_t* cell = &cells[k];
        const vfloat t = load(real + k);
        if (are_nearby(cell)) {
            const four_taps<nearby_reader> taps{ { cell, *cell } };
            store(spline(taps, coefficients, t), real + k);
        } else {
            store(spline(four_taps<scattered_reader>{ { cell } }, coefficients, t),
                  real + k);
        }
    }
    for (std::size_t k = 0; k < n; k += lanes()) {
        vfloat re;
        vfloat im;
        phasor(load(real + k), re, im);
        store(re, real + k);
        store(im, imag + k);
    }
}

void turn(
    const turning& given, const float* offsets, std::size_t n, float* real, float* imag)
{
    const turning by = given;
    for (std::size_t k = 0; k < n; k += lanes()) {
        const vfloat share =
            hn::MulAdd(load(offsets + k), splat(by.slope), splat(by.share));
        vfloat c;
        vfloat s;
        phasor(hn::Mul(hn::Max(share, splat(0)), splat(by.angle)), c, s);
        vfloat re = load(real + k);
        vfloat im = load(imag + k);
        multiply_by(c, s, re, im);
        store(re, real + k);
        store(im, imag + k);
    }
}
