// SPDX-License-Identifier: GPL-3.0-or-later

// From random spectra to endless processes.

//! Sums four vectors of each row, weighted by every other float from `weights` on.
HWY_INLINE void weigh_rows(const float* rows,
                           std::size_t stride,
                           const float* weights,
                           std::size_t count,
                           float* out)
{
    vfloat a = splat(0);
    vfloat b = splat(0);
    vfloat c = splat(0);
    vfloat d = splat(0);
    for (std::size_t j = 0; j < count; ++j, rows += stride) {
        const vfloat weight = splat(weights[2 * j]);
        a = hn::MulAdd(weight, load(rows), a);
        b = hn::MulAdd(weight, load(rows + lanes()), b);
        c = hn::MulAdd(weight, load(rows + 2 * lanes()), c);
        d = hn::MulAdd(weight, load(rows + 3 * lanes()), d);
    }
    store(a, out);
    store(b, out + lanes());
    store(c, out + 2 * lanes());
    store(d, out + 3 * lanes());
}

void mix_rows(const float* rows,
              std::size_t stride,
              const cfloat* weights,
              std::size_t count,
              cfloat* out,
              std::size_t n)
{
    const bool real =
        std::all_of(weights, weights + count, [](cfloat w) { return w.imag() == 0; });
    const auto* parts = reinterpret_cast<const float*>(weights);
    auto* sum = reinterpret_cast<float*>(out);
    for (std::size_t k = 0; k < 2 * n; k += 4 * lanes()) {
        weigh_rows(rows + k, stride, parts, count, sum + k);
        if (real) {
            continue;
        }
        std::array<float, 4 * slack> across;
        weigh_rows(rows + k, stride, parts + 1, count, across.data());
        for (std::size_t j = 0; j < 4 * lanes(); j += 2) {
            sum[k + j] -= across[j + 1];
            sum[k + j + 1] += across[j];
        }
    }
}

//! Loads a vector from a row of a transform, and multiplies it by a twiddle.
HWY_INLINE void load_turned(const float* row, cfloat by, vfloat& re, vfloat& im)
{
    re = load(row);
    im = load(row + twiddles::width);
    multiply_by(splat(by.real()), splat(by.imag()), re, im);
}

//! Four rows, `apart` floats apart, become their DFT after twiddles of j, 2 j and 3 j.
HWY_INLINE void
butterfly(float* row, std::size_t apart, const cfloat* roots, std::size_t j)
{
    constexpr std::size_t imag = twiddles::width;
    vfloat br;
    vfloat bi;
    vfloat cr;
    vfloat ci;
    vfloat dr;
    vfloat di;
    load_turned(row + apart, roots[j], br, bi);
    load_turned(row + 2 * apart, roots[2 * j], cr, ci);
    load_turned(row + 3 * apart, roots[3 * j], dr, di);
    const vfloat ar = load(row);
    const vfloat ai = load(row + imag);
    store(hn::Add(hn::Add(ar, cr), hn::Add(br, dr)), row);
    store(hn::Add(hn::Add(ai, ci), hn::Add(bi, di)), row + imag);
    store(hn::Sub(hn::Sub(ar, cr), hn::Sub(bi, di)), row + apart);
    store(hn::Add(hn::Sub(ai, ci), hn::Sub(br, dr)), row + apart + imag);
    store(hn::Sub(hn::Add(ar, cr), hn::Add(br, dr)), row + 2 * apart);
    store(hn::Sub(hn::Add(ai, ci), hn::Add(bi, di)), row + 2 * apart + imag);
    store(hn::Add(hn::Sub(ar, cr), hn::Sub(bi, di)), row + 3 * apart);
    store(hn::Sub(hn::Sub(ai, ci), hn::Sub(br, dr)), row + 3 * apart + imag);
}

/*
 * FFTW is not used because its planner belongs to the whole process: a plan made here
 * would spoil GNU Radio's wisdom and threads, and their wisdom would change a seed's last
 * bits.
 *
 * With bin k1 + rows * k2 and sample 16 n1 + n2, the sum over k2 has only a few terms and
 * is done as it stands, for all n2 at once. The sum over k1 is an FFT down the columns
 * n2. Neither moves anything between lanes.
 */
void inverse_transform(const cfloat* bins, std::size_t m, std::size_t size, float* out)
{
    constexpr std::size_t width = twiddles::width;
    constexpr std::size_t part_rows = short_transform / width;
    const twiddles& factors = twiddles::all();
    const std::size_t rows = size / width;
    const std::size_t row_bits = hwy::Num0BitsBelowLS1Bit_Nonzero64(rows);
    const std::size_t lowest = width - (m >> row_bits); // k2 modulo 16

    const auto pass = [&](float* part, std::size_t count, std::size_t quarter) HWY_ATTR {
        for (std::size_t group = 0; group < count; group += 4 * quarter) {
            for (std::size_t j = 0; j < quarter; ++j) {
                for (std::size_t n = 0; n < width; n += lanes()) {
                    butterfly(part + 2 * width * (group + j) + n,
                              2 * width * quarter,
                              factors.coarse.data(),
                              j * (twiddles::rows / 4 / quarter));
                }
            }
        }
    };
    // Each part is finished while it is in the L1 cache.
    for (std::size_t first = 0; first < rows; first += part_rows) {
        for (std::size_t row = first; row < first + part_rows; ++row) {
            const std::size_t reversed =
                (row >> 6) | (row >> 2 & 12) | (row << 2 & 48) | (row << 6 & 192);
            const std::size_t k1 = reversed * rows / twiddles::rows;
            for (std::size_t n = 0; n < width; n += lanes()) {
                vfloat re = splat(0);
                vfloat im = splat(0);
                for (std::size_t k = k1; k <= 2 * m; k += rows) {
                    const float* fold =
                        &factors.folds[(lowest + (k >> row_bits)) % width][n];
                    const vfloat x = splat(bins[k].real());
                    const vfloat y = splat(bins[k].imag());
                    re = hn::NegMulAdd(
                        y, load(fold + width), hn::MulAdd(x, load(fold), re));
                    im = hn::MulAdd(y, load(fold), hn::MulAdd(x, load(fold + width), im));
                }
                multiply_by(load(&factors.fine[reversed][n]),
                            load(&factors.fine[reversed][width + n]),
                            re,
                            im);
                store(re, out + 2 * width * row + n);
                store(im, out + 2 * width * row + width + n);
            }
        }
        float* part = out + 2 * width * first;
        pass(part, part_rows, 1);
        pass(part, part_rows, 4);
        pass(part, part_rows, 16);
    }
    if (size == long_transform) {
        pass(out, rows, part_rows);
    }
}

void overlap_add(const float* block,
                 const float* window,
                 std::size_t size,
                 float* tail,
                 float* real,
                 float* imag)
{
    constexpr std::size_t width = twiddles::width;
    const std::size_t n = size / 2;
    for (std::size_t k = 0; k < n; k += lanes()) {
        const float* early = block + k / width * width + k;
        const float* late = early + 2 * n;
        store(hn::MulAdd(load(early), load(window + k), load(tail + k)), real + k);
        store(hn::MulAdd(load(early + width), load(window + k), load(tail + n + k)),
              imag + k);
        store(hn::Mul(load(late), load(window + n + k)), tail + k);
        store(hn::Mul(load(late + width), load(window + n + k)), tail + n + k);
    }
}

void add_lagged(const float* c, float* sums, std::size_t stride, std::size_t n)
{
    for (std::size_t lag = 0; lag < 4; ++lag) {
        float* sum = sums + lag * stride;
        for (std::size_t k = 0; k < n; k += lanes()) {
            store(hn::MulAdd(load(c + k), load(c + k - lag), load(sum + k)), sum + k);
        }
    }
}
