// SPDX-License-Identifier: GPL-3.0-or-later

// Random spectra, and the joining of their transforms into endless processes.

template <int... turns>
HWY_INLINE void threefry_rounds(vword& a, vword& b)
{
    ((a = hn::Add(a, b), b = hn::Xor(hn::RotateRight<32 - turns>(b), a)), ...);
}

//! Threefry-2x32-20 (Salmon, Moraes, Dror and Shaw, 2011) of the counter (a, b).
HWY_INLINE void threefry(std::uint64_t key, vword& a, vword& b)
{
    const auto low = static_cast<std::uint32_t>(key);
    const auto high = static_cast<std::uint32_t>(key >> 32);
    const std::array<std::uint32_t, 3> keys{ low, high, low ^ high ^ 0x1bd11bdaU };
    for (std::uint32_t group = 0; group <= 5; ++group) {
        if (group % 2 == 1) {
            threefry_rounds<13, 15, 26, 6>(a, b);
        } else if (group != 0) {
            threefry_rounds<17, 29, 16, 24>(a, b);
        }
        a = hn::Add(a, hn::Set(words(), keys[group % 3]));
        b = hn::Add(b, hn::Set(words(), keys[(group + 1) % 3] + group));
    }
}

//! The top 31 bits as a uniform draw in (0, 1].
HWY_INLINE vfloat to_uniform(vword bits)
{
    const vint top = hn::BitCast(ints(), hn::ShiftRight<1>(bits));
    return hn::MulAdd(hn::ConvertTo(floats(), top), splat(0x1p-31F), splat(0x1p-32F));
}

void noise(std::uint64_t key, const float* rms, cfloat* out, std::size_t n)
{
    // Short loops over a batch let the CPU overlap their long chains of operations.
    std::array<float, batch> radius;
    std::array<float, batch> angle;
    vword counter = hn::Iota(words(), 0);
    for (std::size_t done = 0; done < n; done += batch) {
        const std::size_t size = std::min(batch, n - done);
        for (std::size_t k = 0; k < size; k += lanes()) {
            vword a = counter;
            vword b = hn::Zero(words());
            threefry(key, a, b);
            store(to_uniform(a), &radius[k]);
            store(hn::Mul(to_uniform(b), splat(6.2831853F)), &angle[k]);
            counter =
                hn::Add(counter, hn::Set(words(), static_cast<std::uint32_t>(lanes())));
        }
        for (std::size_t k = 0; k < size; k += lanes()) {
            const vfloat power = hn::Abs(hn::Log(floats(), load(&radius[k])));
            store(hn::Mul(hn::Sqrt(power), load(rms + done + k)), &radius[k]);
        }
        for (std::size_t k = 0; k < size; k += lanes()) {
            store(hn::Mul(load(&radius[k]), hn::Cos(floats(), load(&angle[k]))),
                  hn::Mul(load(&radius[k]), hn::Sin(floats(), load(&angle[k]))),
                  out + done + k);
        }
    }
}

void overlap_add(const cfloat* block,
                 const float* window,
                 float* tail,
                 float* real,
                 float* imag,
                 std::size_t n)
{
    for (std::size_t k = 0; k < n; k += lanes()) {
        vfloat re;
        vfloat im;
        load(block + k, re, im);
        store(hn::MulAdd(re, load(window + k), load(tail + k)), real + k);
        store(hn::MulAdd(im, load(window + k), load(tail + n + k)), imag + k);
        load(block + n + k, re, im);
        store(hn::Mul(re, load(window + n + k)), tail + k);
        store(hn::Mul(im, load(window + n + k)), tail + n + k);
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
