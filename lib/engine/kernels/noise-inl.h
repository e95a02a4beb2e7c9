// SPDX-License-Identifier: GPL-3.0-or-later

// White Gaussian noise from counters.

//! Rounds on two counters, (a, b) and (c, d), each of which fills the other's waits.
template <int... turns>
HWY_INLINE void threefry_rounds(vword& a, vword& b, vword& c, vword& d)
{
    ((a = hn::Add(a, b),
      c = hn::Add(c, d),
      b = hn::Xor(hn::RotateRight<32 - turns>(b), a),
      d = hn::Xor(hn::RotateRight<32 - turns>(d), c)),
     ...);
}

//! Threefry-2x32-20 (Salmon, Moraes, Dror and Shaw, 2011) of the counters (a, b), (c, d).
HWY_INLINE void threefry(std::uint64_t key, vword& a, vword& b, vword& c, vword& d)
{
    const auto low = static_cast<std::uint32_t>(key);
    const auto high = static_cast<std::uint32_t>(key >> 32);
    const std::array<std::uint32_t, 3> keys{ low, high, low ^ high ^ 0x1bd11bdaU };
#pragma GCC unroll 6
    for (std::uint32_t group = 0; group <= 5; ++group) {
        if (group % 2 == 1) {
            threefry_rounds<13, 15, 26, 6>(a, b, c, d);
        } else if (group != 0) {
            threefry_rounds<17, 29, 16, 24>(a, b, c, d);
        }
        const vword first = hn::Set(words(), keys[group % 3]);
        const vword second = hn::Set(words(), keys[(group + 1) % 3] + group);
        a = hn::Add(a, first);
        b = hn::Add(b, second);
        c = hn::Add(c, first);
        d = hn::Add(d, second);
    }
}

//! The top 31 bits as a uniform draw in (0, 1].
HWY_INLINE vfloat to_uniform(vword bits)
{
    const vint top = hn::BitCast(ints(), hn::ShiftRight<1>(bits));
    return hn::MulAdd(hn::ConvertTo(floats(), top), splat(0x1p-31F), splat(0x1p-32F));
}

//! The radii and the angles, in turns, of up to a batch of circular Gaussians of unit
//! power. Their counters start at (low, high), and `low` must not wrap.
HWY_INLINE void polar_noise(std::uint64_t key,
                            std::uint32_t low,
                            std::uint32_t high,
                            std::size_t n,
                            float* radius,
                            float* angle)
{
    // Short loops let the CPU overlap their long chains of operations.
    vword counter = hn::Add(hn::Iota(words(), 0), hn::Set(words(), low));
    const vword advance = hn::Set(words(), static_cast<std::uint32_t>(lanes()));
    for (std::size_t k = 0; k < n; k += 2 * lanes()) {
        vword a = counter;
        vword b = hn::Set(words(), high);
        vword c = hn::Add(a, advance);
        vword d = b;
        counter = hn::Add(c, advance);
        threefry(key, a, b, c, d);
        store(to_uniform(a), radius + k);
        store(to_uniform(b), angle + k);
        store(to_uniform(c), radius + k + lanes());
        store(to_uniform(d), angle + k + lanes());
    }
    for (std::size_t k = 0; k < n; k += lanes()) {
        store(hn::Sqrt(hn::Abs(quick_log(load(radius + k)))), radius + k);
    }
}

void noise(std::uint64_t key, const float* rms, cfloat* out, std::size_t n)
{
    alignas(64) std::array<float, batch> radius;
    alignas(64) std::array<float, batch> angle;
    for (std::size_t done = 0; done < n; done += batch) {
        const std::size_t size = std::min(batch, n - done);
        polar_noise(
            key, static_cast<std::uint32_t>(done), 0, size, radius.data(), angle.data());
        for (std::size_t k = 0; k < size; k += lanes()) {
            vfloat re;
            vfloat im;
            phasor(load(&angle[k]), re, im);
            const vfloat r = hn::Mul(load(&radius[k]), load(rms + done + k));
            store(hn::Mul(r, re), hn::Mul(r, im), out + done + k);
        }
    }
}

void add_noise(
    std::uint64_t key, std::uint64_t first, float rms, cfloat* out, std::size_t n)
{
    alignas(64) std::array<float, batch> radius;
    alignas(64) std::array<float, batch> angle;
    alignas(64) std::array<float, 2 * batch> parts;
    while (n != 0) {
        const auto low = static_cast<std::uint32_t>(first);
        const auto size = static_cast<std::size_t>(
            std::min<std::uint64_t>({ batch, n, (std::uint64_t{ 1 } << 32) - low }));
        polar_noise(key,
                    low,
                    static_cast<std::uint32_t>(first >> 32),
                    size,
                    radius.data(),
                    angle.data());
        for (std::size_t k = 0; k < size; k += lanes()) {
            vfloat re;
            vfloat im;
            phasor(load(&angle[k]), re, im);
            const vfloat r = hn::Mul(load(&radius[k]), splat(rms));
            store(
                hn::Mul(r, re), hn::Mul(r, im), reinterpret_cast<cfloat*>(&parts[2 * k]));
        }
        auto* sums = reinterpret_cast<float*>(out);
        for (std::size_t k = 0; k < 2 * size; ++k) {
            sums[k] += parts[k];
        }
        first += size;
        out += size;
        n -= size;
    }
}
