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

void phase_steps(const spline_tracks& shared,
                 const phase_rule& given,
                 std::uint32_t index,
                 std::size_t n,
                 float* out,
                 std::size_t stride)
{
    const spline_tracks tracks = shared; // copies, which the stores below cannot alias
    const phase_rule rule = given;
    const float* last_track = tracks.data + rule.last_track * tracks.stride;
    const float step = 1 / static_cast<float>(rule.steps);
    for (std::size_t k = 0; k < n; k += lanes()) {
        const four_taps<grid_reader> taps{ { (index + static_cast<std::uint32_t>(k)) &
                                             tracks.mask } };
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
        vfloat sum = splat(0);
        for (unsigned j = 0; j < rule.steps; ++j) {
            vfloat re1;
            vfloat im1;
            const vfloat rest1 = half_rest(static_cast<float>(j + 1) * step, re1, im1);
            const vfloat along =
                hn::MulAdd(re0, re1, hn::MulAdd(im0, im1, hn::Add(rest0, rest1)));
            const vfloat across = hn::NegMulAdd(im0, re1, hn::Mul(re0, im1));
            sum = hn::MulAdd(angle_of(along, across), splat(rule.gain), sum);
            store(sum, out + j * stride + k);
            re0 = re1;
            im0 = im1;
            rest0 = rest1;
        }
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
