// SPDX-License-Identifier: GPL-3.0-or-later

// Sums of paths whose gains are lines. A few vectors of each sum stay in registers while
// all the paths are added to them.

//! A vector that can be put in an array, which a scalable vector itself cannot.
class held
{
public:
#if HWY_ARCH_X86
    HWY_INLINE vfloat get() const { return d_value; }
    HWY_INLINE void set(vfloat value) { d_value = value; }

private:
    vfloat d_value;
#else
    HWY_INLINE vfloat get() const { return load(d_lanes.data()); }
    HWY_INLINE void set(vfloat value) { store(value, d_lanes.data()); }

private:
    std::array<float, hn::MaxLanes(floats())> d_lanes;
#endif
};

//! Where a few successive vectors lie.
struct stretch {
    std::size_t index;  //!< in the inputs and the sums
    std::size_t sample; //!< in the tile
};

// Each reader gives a term's vectors in order, from number 0 on.

class exact_reader
{
public:
    HWY_INLINE exact_reader(planes x, stretch at) : d_x(x + at.index) {}

    HWY_INLINE void next(std::size_t j, vfloat& re, vfloat& im) const
    {
        re = load_once(d_x.real + j * lanes());
        im = load_once(d_x.imag + j * lanes());
    }

private:
    planes d_x;
};

template <bool shifts>
class filtered_reader
{
public:
    HWY_INLINE filtered_reader(const delayed& x, stretch at)
        : d_even(x.even + at.index), d_odd(x.odd + at.index), d_taps(x.taps)
    {
    }

    HWY_INLINE void next(std::size_t j, vfloat& re, vfloat& im)
    {
        re = part(d_even.real + j * lanes(), d_odd.real + j * lanes(), j, d_last_real);
        im = part(d_even.imag + j * lanes(), d_odd.imag + j * lanes(), j, d_last_imag);
    }

private:
    HWY_INLINE vfloat part(const float* even, const float* odd, std::size_t j, held& last)
    {
        const vfloat there = shifts ? load_once(even) : load(even);
        const bool shift = shifts && j != 0;
        vfloat sum = shift ? lagged<1>(even, there, last.get()) : load(even - 1);
        sum = hn::MulAdd(there, splat(d_taps[0]), sum);
        sum = hn::MulAdd(load(odd), splat(d_taps[1]), sum);
        sum = hn::MulAdd(load(odd - 1), splat(d_taps[3]), sum);
        sum = hn::MulAdd(shift ? lagged<2>(even, there, last.get()) : load(even - 2),
                         splat(d_taps[4]),
                         sum);
        last.set(there);
        return hn::MulAdd(load(odd - 2), splat(d_taps[5]), sum);
    }

    planes d_even;
    planes d_odd;
    const path_taps& d_taps;
    held d_last_real;
    held d_last_imag;
};

//! Its taps stay in registers, and step from one vector to the next.
class drifting_reader
{
public:
    HWY_INLINE drifting_reader(const drifting& x, stretch at)
    {
        const drifting::run& run = x.runs[at.sample >> x.run_bits];
        d_even = run.even + at.index;
        d_odd = run.odd + at.index;
        d_step.set(splat(x.slope * static_cast<float>(lanes())));
        const vfloat excess =
            hn::MulAdd(numbers_from(at.sample), splat(x.slope), splat(run.excess));
#pragma GCC unroll 6
        for (std::size_t i = 0; i < d_taps.size(); ++i) {
            d_slopes[i].set(splat(run.taps->slope[i]));
            d_taps[i].set(
                hn::MulAdd(d_slopes[i].get(), excess, splat(run.taps->value[i])));
        }
    }

    HWY_INLINE void next(std::size_t j, vfloat& re, vfloat& im)
    {
        if (j != 0) {
#pragma GCC unroll 6
            for (std::size_t i = 0; i < d_taps.size(); ++i) {
                d_taps[i].set(
                    hn::MulAdd(d_slopes[i].get(), d_step.get(), d_taps[i].get()));
            }
        }
        re = part(d_even.real + j * lanes(), d_odd.real + j * lanes());
        im = part(d_even.imag + j * lanes(), d_odd.imag + j * lanes());
    }

private:
    HWY_INLINE vfloat part(const float* even, const float* odd) const
    {
        vfloat sum = hn::Mul(load(even), d_taps[0].get());
#pragma GCC unroll 5
        for (std::size_t i = 1; i < d_taps.size(); ++i) {
            sum =
                hn::MulAdd(load((i % 2 == 0 ? even : odd) - i / 2), d_taps[i].get(), sum);
        }
        return sum;
    }

    planes d_even{};
    planes d_odd{};
    held d_step;
    std::array<held, std::tuple_size_v<path_taps>> d_slopes;
    std::array<held, std::tuple_size_v<path_taps>> d_taps;
};

//! A few successive vectors of the sums of a few outputs.
template <std::size_t outputs>
class running_sums
{
public:
    static constexpr std::size_t vectors = outputs <= 2 ? 4 : 2;

    HWY_INLINE running_sums(const planes* sums, bool fresh, stretch at) : d_at(at)
    {
#pragma GCC unroll 8
        for (std::size_t k = 0; k < outputs * vectors; ++k) {
            const planes from = sums[k / vectors] + (at.index + k % vectors * lanes());
            d_real[k].set(fresh ? splat(0) : load(from.real));
            d_imag[k].set(fresh ? splat(0) : load(from.imag));
        }
    }

    template <class Reader, class Input>
    HWY_INLINE void add(const term_list<Input>& list, std::size_t first_output)
    {
        const std::size_t part = d_at.sample / block * 2;
        const vfloat place = hn::Mul(numbers_from(d_at.sample % block),
                                     splat(1 / static_cast<float>(lanes())));
        const auto* end = list.terms.data() + list.size;
        for (const auto* term = list.terms.data(); term != end; ++term) {
            const gain_lines* lines = term->gains + first_output;
            Reader reader(term->x, d_at);
            std::array<held, 2 * outputs> gain;
#pragma GCC unroll 4
            for (std::size_t j = 0; j < vectors; ++j) {
#pragma GCC unroll 8
                for (std::size_t k = 0; k < gain.size(); ++k) {
                    const vfloat rise = splat(lines[k / 2].rise[part + k % 2]);
                    const vfloat start = splat(lines[k / 2].start[part + k % 2]);
                    gain[k].set(j == 0 ? hn::MulAdd(rise, place, start)
                                       : hn::Add(gain[k].get(), rise));
                }
                vfloat a;
                vfloat b;
                reader.next(j, a, b);
#pragma GCC unroll 4
                for (std::size_t k = 0; k < outputs; ++k) {
                    add_product(
                        k * vectors + j, a, b, gain[2 * k].get(), gain[2 * k + 1].get());
                }
            }
        }
    }

    HWY_INLINE void write(const planes* sums) const
    {
#pragma GCC unroll 8
        for (std::size_t k = 0; k < outputs * vectors; ++k) {
            const planes to = sums[k / vectors] + (d_at.index + k % vectors * lanes());
            store(d_real[k].get(), to.real);
            store(d_imag[k].get(), to.imag);
        }
    }

private:
    HWY_INLINE void add_product(std::size_t k, vfloat a, vfloat b, vfloat re, vfloat im)
    {
        d_real[k].set(hn::NegMulAdd(b, im, hn::MulAdd(a, re, d_real[k].get())));
        d_imag[k].set(hn::MulAdd(b, re, hn::MulAdd(a, im, d_imag[k].get())));
    }

    stretch d_at;
    std::array<held, outputs * vectors> d_real;
    std::array<held, outputs * vectors> d_imag;
};

template <std::size_t outputs>
HWY_NOINLINE void straight_loop(const straight_terms& all,
                                const planes* sums,
                                bool fresh,
                                std::size_t first_output,
                                std::size_t first,
                                std::size_t n)
{
    for (std::size_t k = 0; k < n; k += running_sums<outputs>::vectors * lanes()) {
        running_sums<outputs> running(sums + first_output, fresh, { k, first + k });
        running.template add<exact_reader>(all.exact, first_output);
        // With more outputs the arithmetic units have no time for shifts.
        running.template add<filtered_reader<outputs == 1>>(all.filtered, first_output);
        running.template add<drifting_reader>(all.moving, first_output);
        running.write(sums + first_output);
    }
}

void add_straight(const straight_terms& all,
                  const planes* sums,
                  bool fresh,
                  std::size_t outputs,
                  std::size_t first,
                  std::size_t n)
{
    std::size_t done = 0;
    for (; done + 4 <= outputs; done += 4) {
        straight_loop<4>(all, sums, fresh, done, first, n);
    }
    if (done + 2 <= outputs) {
        straight_loop<2>(all, sums, fresh, done, first, n);
        done += 2;
    }
    if (done < outputs) {
        straight_loop<1>(all, sums, fresh, done, first, n);
    }
}
