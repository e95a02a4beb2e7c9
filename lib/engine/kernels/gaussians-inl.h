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
