// SPDX-License-Identifier: GPL-3.0-or-later

// From random spectra to endless processes.

//! Adds `count` rows of n floats to each of the sums. A row's weights for them are every
//! other float from `weights` on, and the next row's follow.
template <std::size_t count>
HWY_INLINE void add_rows(const float* HWY_RESTRICT rows,
                         std::size_t stride,
                         const float* weights,
                         float* HWY_RESTRICT sums,
                         std::size_t n)
{
    std::array<float, count * mixed_together> own;
    for (std::size_t j = 0; j < own.size(); ++j) {
        own[j] = weights[2 * j];
    }
    for (std::size_t k = 0; k < n; k += lanes()) {
        for (std::size_t m = 0; m < mixed_together; ++m) {
            vfloat sum = load(sums + m * stride + k);
            for (std::size_t j = 0; j < count; ++j) {
                sum = hn::MulAdd(
                    splat(own[j * mixed_together + m]), load(rows + j * stride + k), sum);
            }
            store(sum, sums + m * stride + k);
        }
    }
}

void mix_rows(const float* rows,
              std::size_t stride,
              const cfloat* weights,
              std::size_t count,
              float* sums,
              std::size_t n)
{
    const auto add_all = [&](std::size_t part) HWY_ATTR {
        const auto weights_of = [&](std::size_t row) {
            return reinterpret_cast<const float*>(weights + row * mixed_together) + part;
        };
        std::size_t j = 0;
        for (; j + 4 <= count; j += 4) {
            add_rows<4>(rows + j * stride, stride, weights_of(j), sums, 2 * n);
        }
        for (; j < count; ++j) {
            add_rows<1>(rows + j * stride, stride, weights_of(j), sums, 2 * n);
        }
    };
    std::fill_n(sums, mixed_together * stride, 0.F);
    if (std::any_of(weights, weights + count * mixed_together, [](cfloat w) {
            return w.imag() != 0;
        })) {
        add_all(1);
        for (std::size_t k = 0; k < mixed_together * stride; k += 2) { // times i
            sums[k] = -std::exchange(sums[k + 1], sums[k]);
        }
    }
    add_all(0);
}

//! Writes to four rows, `apart` floats apart, the DFT of four complex vectors. It takes
//! each from source(k, real, imag).
template <class Source>
HWY_INLINE void butterfly(const Source& source, float* row, std::size_t apart)
{
    constexpr std::size_t imag = twiddles::width;
    vfloat ar;
    vfloat ai;
    vfloat br;
    vfloat bi;
    vfloat cr;
    vfloat ci;
    vfloat dr;
    vfloat di;
    source(0, ar, ai);
    source(2, cr, ci);
    source(1, br, bi);
    source(3, dr, di);
    store(hn::Add(hn::Add(ar, cr), hn::Add(br, dr)), row);
    store(hn::Add(hn::Add(ai, ci), hn::Add(bi, di)), row + imag);
    store(hn::Sub(hn::Sub(ar, cr), hn::Sub(bi, di)), row + apart);
    store(hn::Add(hn::Sub(ai, ci), hn::Sub(br, dr)), row + apart + imag);
    store(hn::Sub(hn::Add(ar, cr), hn::Add(br, dr)), row + 2 * apart);
    store(hn::Sub(hn::Add(ai, ci), hn::Add(bi, di)), row + 2 * apart + imag);
    store(hn::Add(hn::Sub(ar, cr), hn::Sub(bi, di)), row + 3 * apart);
    store(hn::Sub(hn::Sub(ai, ci), hn::Sub(br, dr)), row + 3 * apart + imag);
}

//! Joins the DFTs of `quarter` rows, four by four, among `count` rows.
template <std::size_t quarter>
HWY_INLINE void join_quarters(const twiddles& factors, float* rows, std::size_t count)
{
    constexpr std::size_t pitch = 2 * twiddles::width;
    for (std::size_t j = 0; j < quarter; ++j) {
        const std::size_t root = j * (twiddles::rows / 4 / quarter);
        const std::array<cfloat, 4> by{
            1, factors.coarse[root], factors.coarse[2 * root], factors.coarse[3 * root]
        };
        for (std::size_t first = j; first < count; first += 4 * quarter) {
            for (std::size_t n = 0; n < twiddles::width; n += lanes()) {
                float* row = rows + first * pitch + n;
                const auto turned = [&](std::size_t k, vfloat& re, vfloat& im) HWY_ATTR {
                    re = load(row + k * quarter * pitch);
                    im = load(row + k * quarter * pitch + twiddles::width);
                    if (k != 0) {
                        multiply_by(splat(by[k].real()), splat(by[k].imag()), re, im);
                    }
                };
                butterfly(turned, row, quarter * pitch);
            }
        }
    }
}

//! Adds a bin times a vector from a row of twiddles.
HWY_INLINE void add_bin(const cfloat& bin, const float* row, vfloat& re, vfloat& im)
{
    const vfloat x = splat(bin.real());
    const vfloat y = splat(bin.imag());
    re = hn::NegMulAdd(y, load(row + twiddles::width), hn::MulAdd(x, load(row), re));
    im = hn::MulAdd(y, load(row), hn::MulAdd(x, load(row + twiddles::width), im));
}

//! Makes four rows from `first` on, and their DFT. The bins reach `side` times `rows`
//! each way from `middle`. With `fixed` set to that number, the compiler can unroll.
template <std::size_t fixed>
HWY_INLINE void begin_rows(const twiddles& factors,
                           const cfloat* middle,
                           std::size_t side,
                           std::size_t rows,
                           std::size_t first,
                           float* out)
{
    constexpr std::size_t width = twiddles::width;
    side = fixed != 0 ? fixed : side;
    const std::size_t reversed = (first >> 6) | (first >> 2 & 12) | (first << 2 & 48);
    for (std::size_t n = 0; n < width; n += lanes()) {
        const auto folded = [&](std::size_t k, vfloat& re, vfloat& im) HWY_ATTR {
            const std::size_t place = reversed + k * (twiddles::rows / 4);
            const cfloat* bin =
                middle + reversed * rows / twiddles::rows + k * (rows / 4);
            re = splat(bin->real());
            im = splat(bin->imag());
            for (std::size_t k2 = 1; k2 <= side; ++k2) {
                add_bin(*(bin - k2 * rows), &factors.folds[width - k2][n], re, im);
                if (k2 < side || place == 0) {
                    add_bin(bin[k2 * rows], &factors.folds[k2][n], re, im);
                }
            }
            const float* fine = &factors.fine[place][n];
            multiply_by(load(fine), load(fine + width), re, im);
        };
        butterfly(folded, out + 2 * width * first + n, 2 * width);
    }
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
    const std::size_t side = m / rows;
    // Each part is finished while it is in the L1 cache.
    for (std::size_t part = 0; part < rows; part += part_rows) {
        for (std::size_t first = part; first < part + part_rows; first += 4) {
            if (side == 2) {
                begin_rows<2>(factors, bins + m, side, rows, first, out);
            } else {
                begin_rows<0>(factors, bins + m, side, rows, first, out);
            }
        }
        join_quarters<4>(factors, out + 2 * width * part, part_rows);
        join_quarters<16>(factors, out + 2 * width * part, part_rows);
    }
    if (size == long_transform) {
        join_quarters<part_rows>(factors, out, rows);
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
